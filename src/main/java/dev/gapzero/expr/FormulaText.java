package dev.gapzero.expr;

import dev.gapzero.base.Numbers;

/**
 * Writes a formula as a model file would. Shared parts can make the text exponentially long, so it
 * is cut off with "..." at a fixed length and depth.
 */
final class FormulaText {
  private static final int LONGEST = 4000;
  private static final int DEEPEST = 100;

  /** How tightly an operation binds. */
  private enum Binding {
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
    writer.write(formula, Binding.CHOICE);
    return writer.isFull() ? writer.text.substring(0, LONGEST) + "..." : writer.text.toString();
  }

  private boolean isFull() {
    return text.length() > LONGEST;
  }

  private void write(Expr node, Binding least) {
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

  private static Binding levelOf(Expr node) {
    return switch (node.op) {
      case SELECT -> Binding.CHOICE;
      case LESS, LESS_EQUAL, EQUAL -> Binding.COMPARISON;
      case SUM -> node.isMultiple() && node.coefficients[0] >= 0 ? Binding.PRODUCT : Binding.SUM;
      case CONSTANT -> node.value < 0 ? Binding.SUM : Binding.ATOM;
      case MUL, DIV, MOD -> Binding.PRODUCT;
      case POW, SQUARE -> Binding.POWER;
      default -> Binding.ATOM;
    };
  }

  private void writeBare(Expr node) {
    switch (node.op) {
      case CONSTANT -> text.append(number(node.value));
      case VARIABLE, PARAMETER -> text.append(node.graph.nameOf(node));
      case SUM -> writeSum(node);
      case MUL -> writeInfix(node, Binding.PRODUCT, "*", Binding.POWER);
      case DIV -> writeInfix(node, Binding.PRODUCT, "/", Binding.POWER);
      case MOD -> writeInfix(node, Binding.PRODUCT, " mod ", Binding.POWER);
      case POW -> writeInfix(node, Binding.ATOM, "^", Binding.ATOM);
      case LESS -> writeInfix(node, Binding.SUM, " < ", Binding.SUM);
      case LESS_EQUAL -> writeInfix(node, Binding.SUM, " <= ", Binding.SUM);
      case EQUAL -> writeInfix(node, Binding.SUM, " = ", Binding.SUM);
      case SQUARE -> {
        write(node.operands[0], Binding.ATOM);
        text.append("^2");
      }
      case SELECT -> {
        String[] words = {"if ", " then ", " else "};
        for (int k = 0; k < words.length; k++) {
          text.append(words[k]);
          write(node.operands[k], k == 0 ? Binding.COMPARISON : Binding.SUM);
        }
      }
      case RESULT -> {
        write(node.operands[0], Binding.ATOM);
        text.append('[').append(node.index + 1).append(']');
      }
      default -> writeCall(node);
    }
  }

  private void writeInfix(Expr node, Binding left, String operator, Binding right) {
    write(node.operands[0], left);
    text.append(operator);
    write(node.operands[1], right);
  }

  private void writeCall(Expr node) {
    text.append(node.op.spelling()).append('(');
    for (int k = 0; k < node.operands.length && !isFull(); k++) {
      text.append(k > 0 ? ", " : "");
      write(node.operands[k], Binding.CHOICE);
    }
    text.append(')');
  }

  private void writeSum(Expr node) {
    for (int k = 0; k < node.operands.length && !isFull(); k++) {
      double coefficient = node.coefficients[k];
      text.append(coefficient < 0 ? k > 0 ? " - " : "-" : k > 0 ? " + " : "");
      text.append(Math.abs(coefficient) == 1 ? "" : number(Math.abs(coefficient)) + "*");
      Expr term = node.operands[k];
      Binding product = term.op == Op.MOD ? Binding.POWER : Binding.PRODUCT;
      write(term, k == 0 && coefficient == 1 ? Binding.SUM : product);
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
