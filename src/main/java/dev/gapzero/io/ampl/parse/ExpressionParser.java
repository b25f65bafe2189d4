package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Operator.Precedence;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Binary;
import dev.gapzero.io.ampl.syntax.Syntax.Group;
import dev.gapzero.io.ampl.syntax.Syntax.Literal;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Syntax.Summand;
import dev.gapzero.io.ampl.syntax.Token;
import dev.gapzero.io.format.Limits;
import java.util.ArrayList;
import java.util.List;

/** Parses the operators between operands, by precedence, and checks what they are applied to. */
final class ExpressionParser {
  private final Lexer lexer;
  private final Scope scope;

  private final OperandParser operands;
  private final IndexingParser indexings;

  ExpressionParser(Lexer lexer, Scope scope) {
    this.lexer = lexer;
    this.scope = scope;
    indexings = new IndexingParser(lexer, scope, this);
    operands = new OperandParser(lexer, scope, this, indexings);
  }

  OperandParser operands() {
    return operands;
  }

  IndexingParser indexings() {
    return indexings;
  }

  Scalar condition() {
    return scalar(parse(Precedence.OR));
  }

  /** An expression that ends before any comparison. */
  Scalar arithmetic() {
    return scalar(parse(Precedence.CONCATENATION));
  }

  SetOf set() {
    return set(shared(Precedence.UNION));
  }

  /** Like {@link #parse}, but a set that depends on no index around it is computed only once. */
  Syntax shared(Precedence level) {
    Scope.TextMark mark = scope.mark();
    Syntax parsed = parse(level);
    boolean independent = scope.release(mark);
    if (independent
        && parsed instanceof SetOf set
        && !(set instanceof Syntax.SetEntry || set instanceof Syntax.RealInterval)) {
      return new Syntax.SharedSet(set.place(), set.dimension(), set);
    }
    return parsed;
  }

  /** An expression whose operators bind at least as tightly as a level. */
  Syntax parse(Precedence level) {
    scope.nesting.open(lexer.peek().place());
    Syntax left = operands.operand();
    while (true) {
      Token token = lexer.peek();
      boolean negated = token.is("not") || token.is("!");
      Operator operator = Operator.of(negated ? lexer.peekSecond() : token);
      if (operator == null
          || operator.level().compareTo(level) < 0
          || (negated && operator.level() != Precedence.MEMBERSHIP)) {
        scope.nesting.close();
        return left;
      }
      if (negated) {
        lexer.next();
        left = not(token.place(), scalar(infix(left, operator)));
      } else {
        left = infix(left, operator);
      }
    }
  }

  private Syntax infix(Syntax left, Operator operator) {
    if (operator == Operator.PLUS || operator == Operator.MINUS) {
      return terms(scalar(left));
    }
    Place place = lexer.next().place();
    Precedence next = operator.level().tighter();
    return switch (operator.level()) {
      case COMPARISON -> comparison(place, scalar(left), operator);
      case MEMBERSHIP ->
          operator == Operator.IN ? membership(group(left), set()) : within(set(left), set());
      case UNION, INTER, CROSS -> combination(place, operator, set(left), set(shared(next)));
      case RANGE -> {
        Scalar to = arithmetic();
        Scalar step = lexer.accept("by") ? arithmetic() : new Literal(place, 1.0);
        yield new Syntax.Progression(left.place(), 1, scalar(left), to, step);
      }
      default -> new Binary(place, operator, scalar(left), scalar(parse(next)));
    };
  }

  private Scalar terms(Scalar first) {
    List<Summand> terms = new ArrayList<>();
    terms.add(new Summand(1, first));
    while (lexer.at("+") || lexer.at("-")) {
      double sign = lexer.next().is("+") ? 1 : -1;
      terms.add(new Summand(sign, scalar(parse(Precedence.PRODUCT))));
    }
    return new Syntax.Terms(first.place(), terms);
  }

  /** Reads {@code a <= b <= c} as two comparisons that must both hold. */
  private Scalar comparison(Place place, Scalar left, Operator operator) {
    Scalar middle = arithmetic();
    Scalar first = new Binary(place, operator, left, middle);
    Operator second = Operator.of(lexer.peek());
    if (second == null || second.level() != Precedence.COMPARISON) {
      return first;
    }
    return new Binary(
        place, Operator.AND, first, new Binary(lexer.next().place(), second, middle, arithmetic()));
  }

  private static Scalar membership(Group member, SetOf set) {
    set.requireDimension(member.parts().size(), member.place());
    return new Syntax.SetQuery(member.place(), "in", set, member.parts());
  }

  private static Scalar within(SetOf inner, SetOf outer) {
    commonDimension(inner, outer);
    return new Syntax.Within(inner.place(), inner, outer);
  }

  private static SetOf combination(Place place, Operator operator, SetOf left, SetOf right) {
    int dimension =
        operator == Operator.CROSS
            ? Math.max(1, left.dimension()) + Math.max(1, right.dimension())
            : commonDimension(left, right);
    return new Syntax.Combination(place, allowed(dimension, place), operator, left, right);
  }

  static Scalar not(Place place, Scalar operand) {
    return new Binary(place, Operator.EQUAL, operand, new Literal(place, 0.0));
  }

  static int commonDimension(SetOf first, SetOf second) {
    if (first.dimension() == 0) {
      return second.dimension();
    }
    second.requireDimension(first.dimension(), second.place());
    return first.dimension();
  }

  static int allowed(int dimension, Place place) {
    if (dimension > Limits.MOST_SUBSCRIPTS) {
      throw new InputException(
          place,
          "a tuple may have at most " + Limits.MOST_SUBSCRIPTS + " parts; use fewer indices");
    }
    return dimension;
  }

  static Scalar scalar(Syntax syntax) {
    if (syntax instanceof Scalar scalar) {
      return scalar;
    }
    throw new InputException(
        syntax.place(),
        syntax instanceof Group
            ? "a tuple stands where one value is needed; remove the comma"
            : "a set stands where a value is needed; use card(...) for its size, or an index");
  }

  static SetOf set(Syntax syntax) {
    if (syntax instanceof SetOf set) {
      return set;
    }
    throw new InputException(
        syntax.place(), "a value stands where a set is needed; write a set as 1..n or {a, b}");
  }

  static Group group(Syntax syntax) {
    return syntax instanceof Group group
        ? group
        : new Group(syntax.place(), List.of(scalar(syntax)));
  }
}
