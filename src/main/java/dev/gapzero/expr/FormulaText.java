package dev.gapzero.expr;

import dev.gapzero.base.Numbers;
import java.util.Locale;

/**
 * Writes a formula as a model file would. Shared parts can make the text exponentially long, so it
 * is cut off with "..." at a fixed length and depth.
 */
final class FormulaText {
  private static final int LONGEST = 4000;
  private static final int DEEPEST = 100;

  /** How tightly an operation binds. */
  private enum Level {
    CHOICE,
    COMPARISON,
    SUM,
    PRODUCT,
    POWER,
    ATOM
  }

  private final StringBuilder text = new StringBuilder();
  private int depth;

  private FormulaText() {}

  static String of(Expr formula) {
    FormulaText writer = new FormulaText();
    writer.write(formula, Level.CHOICE);
    return writer.isFull() ? writer.text.substring(0, LONGEST) + "..." : writer.text.toString();
  }

  private boolean isFull() {
    return text.length() > LONGEST;
  }

  private void write(Expr node, Level least) {
    if (isFull() || depth == DEEPEST) {
      text.append("...");
      return;
    }
    boolean brackets = levelOf(node).compareTo(least) < 0;
    text.append(brackets ? "(" : "");
    depth++;
    writeBare(node);
    depth--;
    text.append(brackets ? ")" : "");
  }

  private static Level levelOf(Expr node) {
    return switch (node.op) {
      case SELECT -> Level.CHOICE;
      case LESS, LESS_EQUAL, EQUAL -> Level.COMPARISON;
      case SUM -> node.isMultiple() && node.coefficients[0] >= 0 ? Level.PRODUCT : Level.SUM;
      case CONSTANT -> node.value < 0 ? Level.SUM : Level.ATOM;
      case MUL, DIV, MOD -> Level.PRODUCT;
      case POW, SQUARE -> Level.POWER;
      default -> Level.ATOM;
    };
  }

  private void writeBare(Expr node) {
    switch (node.op) {
      case CONSTANT -> text.append(number(node.value));
      case VARIABLE, PARAMETER -> text.append(node.graph.nameOf(node));
      case SUM -> writeSum(node);
      case MUL -> writeInfix(node, Level.PRODUCT, "*", Level.POWER);
      case DIV -> writeInfix(node, Level.PRODUCT, "/", Level.POWER);
      case MOD -> writeInfix(node, Level.PRODUCT, " mod ", Level.POWER);
      case POW -> writeInfix(node, Level.ATOM, "^", Level.ATOM);
      case LESS -> writeInfix(node, Level.SUM, " < ", Level.SUM);
      case LESS_EQUAL -> writeInfix(node, Level.SUM, " <= ", Level.SUM);
      case EQUAL -> writeInfix(node, Level.SUM, " = ", Level.SUM);
      case SQUARE -> {
        write(node.operands[0], Level.ATOM);
        text.append("^2");
      }
      case SELECT -> {
        String[] words = {"if ", " then ", " else "};
        for (int k = 0; k < words.length; k++) {
          text.append(words[k]);
          write(node.operands[k], k == 0 ? Level.COMPARISON : Level.SUM);
        }
      }
      case RESULT -> {
        write(node.operands[0], Level.ATOM);
        text.append('[').append(node.index + 1).append(']');
      }
      default -> writeCall(node);
    }
  }

  private void writeInfix(Expr node, Level left, String operator, Level right) {
    write(node.operands[0], left);
    text.append(operator);
    write(node.operands[1], right);
  }

  private void writeCall(Expr node) {
    text.append(node.op.name().toLowerCase(Locale.ROOT)).append('(');
    for (int k = 0; k < node.operands.length && !isFull(); k++) {
      text.append(k > 0 ? ", " : "");
      write(node.operands[k], Level.CHOICE);
    }
    text.append(')');
  }

  private void writeSum(Expr node) {
    for (int k = 0; k < node.operands.length && !isFull(); k++) {
      double coefficient = node.coefficients[k];
      text.append(coefficient < 0 ? k > 0 ? " - " : "-" : k > 0 ? " + " : "");
      text.append(Math.abs(coefficient) == 1 ? "" : number(Math.abs(coefficient)) + "*");
      Expr term = node.operands[k];
      Level product = term.op == Op.MOD ? Level.POWER : Level.PRODUCT;
      write(term, k == 0 && coefficient == 1 ? Level.SUM : product);
    }
    if (node.value != 0) {
      text.append(node.value < 0 ? " - " : " + ").append(number(Math.abs(node.value)));
    }
  }

  /** With as many digits as tell it from all other doubles. */
  private static String number(double value) {
    int digits = 15;
    while (digits < 17 && Double.parseDouble(Numbers.show(value, digits)) != value) {
      digits++;
    }
    return Numbers.show(value, digits);
  }
}
