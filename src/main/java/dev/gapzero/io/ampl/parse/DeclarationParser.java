package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Entity.ValueCondition;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Operator.Precedence;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Token;

/** Parses the declarations of sets, parameters and variables, and checks, after their keywords. */
final class DeclarationParser {
  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;

  DeclarationParser(Lexer lexer, Scope scope, ExpressionParser expressions) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
  }

  /** A new name, and the description in quotes that may follow it. */
  static Token newName(Lexer lexer) {
    Token name = lexer.name("a name to declare");
    if (lexer.peek().kind() == Token.TokenType.STRING) {
      lexer.next();
    }
    return name;
  }

  void set() {
    Entity.Set set = scope.symbols.declare(new Entity.Set(newName(lexer), indexing()));
    expressions.operands().declaring(set);
    while (hasAttribute()) {
      if (lexer.accept("dimen")) {
        dimension(set);
      } else if (lexer.accept("within") || lexer.accept("in")) {
        set.restrictions.add(new ValueCondition(Operator.WITHIN, setLike(set)));
      } else if (lexer.at("ordered") || lexer.at("circular")) {
        set.circular = lexer.next().is("circular");
        order(set);
      } else if (lexer.at(":=") || lexer.at("=") || lexer.at("default")) {
        startFormula(set, !lexer.at("default"));
        set.formula = setLike(set);
      } else {
        throw unknownAttribute(set, "dimen, within, ordered, circular, default or :=");
      }
    }
    set.dimension = Math.max(1, set.dimension);
    expressions.operands().declaring(null);
  }

  void param() {
    Entity.Param param = scope.symbols.declare(new Entity.Param(newName(lexer), indexing()));
    expressions.operands().declaring(param);
    while (hasAttribute()) {
      Operator operator = Operator.of(lexer.peek());
      if (lexer.accept("symbolic")) {
        param.symbolic = true;
      } else if (lexer.accept("integer")) {
        param.integer = true;
      } else if (lexer.accept("binary") || lexer.accept("logical")) {
        param.binary = true;
      } else if (lexer.accept("in") || lexer.accept("within")) {
        SetOf set = expressions.set();
        set.requireDimension(1, set.place());
        param.restrictions.add(new ValueCondition(Operator.IN, set));
      } else if (lexer.at(":=") || lexer.at("=") || lexer.at("default")) {
        startFormula(param, !lexer.at("default"));
        param.formula = param.binary ? expressions.condition() : expressions.arithmetic();
      } else if (operator != null && operator.level() == Precedence.COMPARISON) {
        lexer.next();
        param.restrictions.add(new ValueCondition(operator, expressions.arithmetic()));
      } else {
        throw unknownAttribute(param, "integer, symbolic, a comparison, in, default or :=");
      }
    }
    expressions.operands().declaring(null);
  }

  Entity variable() {
    Entity.Var variable = scope.symbols.declare(new Entity.Var(newName(lexer), indexing()));
    while (hasAttribute()) {
      Operator operator = Operator.of(lexer.peek());
      if (operator == Operator.AT_LEAST || operator == Operator.AT_MOST) {
        lexer.next();
        variable.restrictions.add(new ValueCondition(operator, expressions.arithmetic()));
      } else if (lexer.at(":=") || lexer.at("=") || lexer.at("default")) {
        startFormula(variable, lexer.at("="));
        variable.formula = expressions.arithmetic();
      } else if (lexer.at("integer") || lexer.at("binary") || lexer.at("in")) {
        throw new InputException(
            lexer.peek().place(),
            "gapzero does not solve for integer variables or those in a set; give "
                + variable.name
                + " bounds with >= and <= instead, or use a mixed-integer solver");
      } else {
        throw unknownAttribute(variable, ">=, <=, := or =");
      }
    }
    return variable;
  }

  Entity.Assertion check(Place place) {
    Indexing indexing = indexing();
    lexer.accept(":");
    Entity.Assertion assertion = new Entity.Assertion(place, indexing, expressions.condition());
    lexer.expect(";", "to end the check");
    return assertion;
  }

  private Indexing indexing() {
    return expressions.indexings().optional();
  }

  private boolean hasAttribute() {
    lexer.accept(",");
    return !lexer.accept(";");
  }

  private void startFormula(Entity.Valued entity, boolean isDefinition) {
    Place place = lexer.next().place();
    if (entity.formula != null) {
      throw new InputException(place, entity.name + " is given a value twice; keep one of them");
    }
    entity.isDefined = isDefinition;
  }

  /** A set that has the dimension of the one being declared, or else gives it its own. */
  private SetOf setLike(Entity.Set set) {
    // A recursive set is taken to have dimension 1 unless it says otherwise first.
    boolean open = set.dimension == 0;
    set.dimension = Math.max(1, set.dimension);
    set.isUsed = false;
    SetOf other = expressions.set();
    if (open && !set.isUsed) {
      set.dimension = other.dimension();
    } else {
      other.requireDimension(set.dimension, other.place());
    }
    return other;
  }

  private void dimension(Entity.Set set) {
    Place place = lexer.peek().place();
    if (expressions.arithmetic() instanceof Syntax.Literal literal
        && literal.value() instanceof Double number
        && number >= 1
        && number == Math.rint(number)
        && (set.dimension == 0 || set.dimension == number)) {
      set.dimension = ExpressionParser.allowed(number.intValue(), place);
    } else {
      throw new InputException(place, "dimen needs the length of the set's members, as in dimen 2");
    }
  }

  private void order(Entity.Set set) {
    if (lexer.accept("by")) {
      set.reversed = lexer.accept("reversed");
      Place place = lexer.peek().place();
      // Any interval stands for the natural order of numbers and of strings.
      boolean alphabetical = lexer.accept("ASCII") || lexer.accept("Display");
      Syntax.Literal any = new Syntax.Literal(place, 0.0);
      set.order =
          alphabetical ? new Syntax.RealInterval(place, 1, any, any, "[]", false) : setLike(set);
    }
  }

  private InputException unknownAttribute(Entity entity, String attributes) {
    return lexer.expected("';' to end the declaration of " + entity.name + ", or " + attributes);
  }
}
