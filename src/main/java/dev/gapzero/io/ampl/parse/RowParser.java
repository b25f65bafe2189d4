package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.RowForm;
import dev.gapzero.io.ampl.syntax.RowForm.Relation;
import dev.gapzero.io.ampl.syntax.RowForm.VariableSlice;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.List;

/** Parses constraints, objectives, maps and equilibrium statements, after their keywords. */
final class RowParser {
  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;

  RowParser(Lexer lexer, Scope scope, ExpressionParser expressions) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
  }

  Entity row(String keyword) {
    Token name = DeclarationParser.newName(lexer);
    Indexing indexing = expressions.indexings().optional();
    RowForm form =
        switch (keyword) {
          case "map" -> {
            lexer.expect("on", "and the variable that " + name.text() + " belongs to");
            yield new RowForm.ComponentForm(expressions.arithmetic(), body(name));
          }
          case "equilibrium" -> new RowForm.EquilibriumForm(body(name));
          case "minimize", "maximize" ->
              new RowForm.ObjectiveForm(keyword.equals("maximize"), controlled(), body(name));
          default -> constraint(name);
        };
    if (!lexer.accept(";")) {
      throw lexer.expected("an operator, or ';' to end " + name.text());
    }
    return scope.symbols.declare(new Entity.RowEntity(name, indexing, form));
  }

  /** {@code {j in J} x[j]}, {@code x[j] {j in J}}, {@code x[1]} or {@code x}. */
  VariableSlice selection() {
    Indexing over = expressions.indexings().optional();
    Token name = lexer.name("a name");
    Entity entity = scope.entity(name);
    if (!lexer.at("[")) {
      return new VariableSlice(name.place(), over, entity, List.of());
    }
    Token bracket = lexer.peek();
    lexer.skipPart();
    if (over.isAbsent()) {
      over = expressions.indexings().optional();
    }
    Token after = lexer.peek();
    lexer.rewind(bracket);
    List<Scalar> subscripts = expressions.operands().subscripts(entity, name.place());
    lexer.rewind(after);
    return new VariableSlice(name.place(), over, entity, subscripts);
  }

  private List<VariableSlice> controlled() {
    List<VariableSlice> selections = new ArrayList<>();
    if (lexer.accept("over")) {
      do {
        Scope.TextMark mark = scope.mark();
        VariableSlice selection = selection();
        scope.release(mark);
        if (!(selection.entity() instanceof Entity.Var variable) || variable.isDefined) {
          throw new InputException(
              selection.place(),
              selection.entity().name
                  + " is no unknown; list the player's own variables after over");
        }
        selections.add(selection);
      } while (lexer.accept(","));
    }
    return selections;
  }

  private Scalar body(Token name) {
    if (lexer.at(";")) {
      throw new InputException(
          lexer.peek().place(),
          name.text()
              + " has no formula; write one after ':', as columnwise declarations are not"
              + " supported");
    }
    lexer.expect(":", "before the formula of " + name.text());
    return expressions.arithmetic();
  }

  private RowForm constraint(Token name) {
    if (lexer.accept(":=") || lexer.accept("default")) {
      expressions.arithmetic(); // a start for the multiplier, of which no use is made
    }
    lexer.expect(":", "before the formula of " + name.text());
    Relation first = relation();
    if (!lexer.at("complements")) {
      if (first.isBare()) {
        throw lexer.expected("an operator, <=, >=, = or complements in " + name.text());
      }
      return first;
    }
    Place place = lexer.next().place();
    Relation second = relation();
    if (first.isSingleInequality() && second.isSingleInequality()) {
      return new RowForm.ComplementsForm(first, second);
    }
    if (first.isBare() == second.isBare()
        || first.isSingleInequality()
        || second.isSingleInequality()) {
      throw new InputException(
          place,
          "complements needs two inequalities in all; write 'x >= 0 complements f >= 0',"
              + " 'l <= x <= u complements f' or 'f = 0 complements x'");
    }
    return first.isBare()
        ? new RowForm.ComplementsForm(second, first)
        : new RowForm.ComplementsForm(first, second);
  }

  private Relation relation() {
    Place place = lexer.peek().place();
    List<Scalar> sides = new ArrayList<>(List.of(expressions.arithmetic()));
    Operator joining = Operator.EQUAL;
    for (Operator operator = Operator.of(lexer.peek());
        operator != null && operator.level() == Operator.Precedence.COMPARISON;
        operator = Operator.of(lexer.peek())) {
      Token sign = lexer.next();
      if (operator == Operator.BELOW
          || operator == Operator.ABOVE
          || operator == Operator.UNEQUAL) {
        throw new InputException(
            sign.place(), "a constraint cannot use " + sign.shown() + "; use <=, >= or =");
      }
      if (sides.size() == 3
          || (sides.size() == 2 && (operator != joining || operator == Operator.EQUAL))) {
        throw new InputException(
            sign.place(), "a double inequality has the form l <= body <= u, or u >= body >= l");
      }
      joining = operator;
      sides.add(expressions.arithmetic());
    }
    return new Relation(place, joining, sides);
  }
}
