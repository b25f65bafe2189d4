package dev.gapzero.io.ampl.parse;

import static dev.gapzero.io.ampl.parse.ExpressionParser.scalar;
import static dev.gapzero.io.ampl.parse.ExpressionParser.set;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Operator.Precedence;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Comprehension;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Literal;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses what stands between operators, and the operators that come before their operands. */
final class OperandParser {
  private static final Set<String> SUFFIXES = Set.of("lb", "ub", "val");
  private static final Set<String> REDUCTIONS =
      Set.of("sum", "prod", "product", "min", "max", "forall", "exists", "union", "inter", "setof");

  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;
  private final IndexingParser indexings;
  private final CallParser calls;
  private final ResultParser results;

  private @Nullable Entity declared;

  OperandParser(Lexer lexer, Scope scope, ExpressionParser expressions, IndexingParser indexings) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
    this.indexings = indexings;
    calls = new CallParser(lexer, scope, expressions, indexings);
    results = new ResultParser(lexer, scope, expressions);
  }

  ResultParser results() {
    return results;
  }

  /** Names the set or parameter that is being declared, in which no variable may stand. */
  void declaring(@Nullable Entity entity) {
    declared = entity;
  }

  Syntax operand() {
    Token token = lexer.peek();
    Place place = token.place();
    if (token.is("{")) {
      Scope.TextMark mark = scope.mark();
      SetOf braces = indexings.braces();
      scope.release(mark);
      if (braces instanceof Indexing indexing && indexing.dimension() == 0) {
        throw new InputException(place, "this set has no index of its own; use a new name for one");
      }
      return braces;
    }
    lexer.next();
    Scalar result = results.operand(token);
    if (result != null) {
      return result;
    } else if (token.kind() == Token.TokenType.NUMBER) {
      return new Literal(place, Numerals.value(token.text()));
    } else if (token.kind() == Token.TokenType.STRING) {
      return new Literal(place, token.text());
    } else if (token.is("(")) {
      return bracket(place);
    } else if (token.is("-") || token.is("+")) {
      Scalar operand = scalar(expressions.parse(Precedence.POWER));
      return new Syntax.Terms(place, List.of(new Syntax.Summand(token.is("-") ? -1 : 1, operand)));
    } else if (token.is("not") || token.is("!")) {
      return ExpressionParser.not(place, scalar(expressions.parse(Precedence.COMPARISON)));
    } else if (token.is("if")) {
      return conditional(place);
    } else if (token.is("<<")) {
      return piecewise(place);
    } else if (token.isName()) {
      return named(token);
    }
    lexer.rewind(token);
    throw lexer.expected("an expression");
  }

  private Syntax bracket(Place place) {
    Syntax first = expressions.parse(Precedence.OR);
    if (lexer.accept(")")) {
      return first;
    }
    List<Scalar> parts = new ArrayList<>();
    if (lexer.at(",")) {
      parts.add(scalar(first));
    }
    while (lexer.accept(",")) {
      parts.add(expressions.arithmetic());
    }
    if (!lexer.accept(")")) {
      throw lexer.expected("')' to close the '(' at " + place.line() + ":" + place.column());
    }
    ExpressionParser.allowed(parts.size(), place);
    return new Syntax.Group(place, parts);
  }

  private Syntax conditional(Place place) {
    Scalar condition = expressions.condition();
    lexer.expect("then", "after the condition");
    Syntax then = expressions.parse(Precedence.UNION);
    if (then instanceof SetOf first) {
      SetOf second =
          lexer.accept("else") ? expressions.set() : new Syntax.Listed(place, 0, List.of());
      int dimension = ExpressionParser.commonDimension(first, second);
      return new Syntax.SetConditional(place, dimension, condition, first, second);
    }
    Scalar otherwise = lexer.accept("else") ? expressions.arithmetic() : new Literal(place, 0.0);
    return new Syntax.Conditional(place, condition, scalar(then), otherwise);
  }

  private Scalar piecewise(Place place) {
    List<Comprehension> breakpoints = lexer.at(";") ? List.of() : calls.listings();
    lexer.expect(";", "between the breakpoints and the slopes");
    List<Comprehension> slopes = calls.listings();
    lexer.expect(">>", "after the slopes");
    List<Scalar> parts = ExpressionParser.group(expressions.parse(Precedence.POWER)).parts();
    if (parts.size() > 2) {
      throw new InputException(place, "write <<breakpoints; slopes>> x, or ... (x, zero)");
    }
    Scalar zero = parts.size() == 2 ? parts.get(1) : new Literal(place, 0.0);
    return new Syntax.Piecewise(place, breakpoints, slopes, parts.get(0), zero);
  }

  private Syntax named(Token name) {
    boolean known = scope.isDummy(name.text()) || scope.symbols.find(name.text()) != null;
    if (lexer.at("{") && REDUCTIONS.contains(name.text())) {
      return reduction(name);
    }
    if (lexer.at("{") && name.is("card")) {
      return new Syntax.SetQuery(name.place(), "card", set(operand()), List.of());
    }
    if (!known && (name.is("interval") || name.is("integer"))) {
      return interval(name);
    }
    if (lexer.at("(") && (!known || CallParser.isFunction(name.text()))) {
      return calls.call(name);
    }
    if (!known && name.is("Infinity")) {
      return new Literal(name.place(), Double.POSITIVE_INFINITY);
    }
    if (!known && (name.is("Reals") || name.is("Integers"))) {
      Scalar from = new Literal(name.place(), Double.NEGATIVE_INFINITY);
      Scalar to = new Literal(name.place(), Double.POSITIVE_INFINITY);
      return new Syntax.RealInterval(name.place(), 1, from, to, "[]", name.is("Integers"));
    }
    Scalar dummy = scope.use(name);
    return dummy != null ? dummy : entry(name);
  }

  private Syntax reduction(Token name) {
    Place place = name.place();
    Scope.TextMark mark = scope.mark();
    Indexing over = indexings.indexing();
    if (name.is("setof")) {
      Syntax.Group member = ExpressionParser.group(expressions.parse(Precedence.CONCATENATION));
      scope.release(mark);
      return new Syntax.Image(place, member.parts().size(), over, member);
    }
    Operator operator =
        switch (name.text()) {
          case "sum" -> Operator.PLUS;
          case "min" -> Operator.MIN;
          case "max" -> Operator.MAX;
          case "forall" -> Operator.AND;
          case "exists" -> Operator.OR;
          case "union" -> Operator.UNION;
          case "inter" -> Operator.INTER;
          default -> Operator.TIMES;
        };
    if (operator == Operator.UNION || operator == Operator.INTER) {
      SetOf body = set(expressions.parse(operator.level().tighter()));
      scope.release(mark);
      return new Syntax.SetReduction(place, body.dimension(), operator, over, body);
    }
    boolean logical = operator == Operator.AND || operator == Operator.OR;
    Scalar body = scalar(expressions.parse(logical ? Precedence.AND : Precedence.PRODUCT));
    Scalar reduction = new Syntax.Iterated(place, operator, over, body);
    int[] slots = scope.someOuterIndices(mark);
    if (scope.release(mark) && mark.firstSlot() > 0) {
      return new Syntax.SharedScalar(place, reduction, new int[0]);
    }
    return slots == null || !scope.sharesSums
        ? reduction
        : new Syntax.SharedScalar(place, reduction, slots);
  }

  private SetOf interval(Token keyword) {
    if (!lexer.at("[") && !lexer.at("(")) {
      throw lexer.expected("'[' or '(' to open the interval");
    }
    String opening = lexer.next().text();
    Scalar from = expressions.arithmetic();
    lexer.expect(",", "between the ends of the interval");
    Scalar to = expressions.arithmetic();
    if (!lexer.at("]") && !lexer.at(")")) {
      throw lexer.expected("']' or ')' to close the interval");
    }
    String ends = opening + lexer.next().text();
    return new Syntax.RealInterval(keyword.place(), 1, from, to, ends, keyword.is("integer"));
  }

  private Syntax entry(Token name) {
    Entity entity = scope.entity(name);
    Place place = name.place();
    List<Scalar> subscripts = subscripts(entity, place);
    if (entity instanceof Entity.Set set) {
      set.isUsed = true;
      return new Syntax.SetEntry(place, set.dimension, set, subscripts);
    } else if (entity instanceof Entity.Param param) {
      return new Syntax.ParamEntry(place, param, subscripts);
    } else if (!(entity instanceof Entity.Var variable)) {
      throw new InputException(
          place,
          "the " + entity.kind() + " " + entity.name + " has no value here; write out its formula");
    } else if (declared != null) {
      throw new InputException(
          place,
          "the "
              + declared.kind()
              + " "
              + declared.name
              + " cannot depend on the variable "
              + entity.name
              + "; to name a formula in variables, declare it with var and =");
    } else if (!lexer.accept(".")) {
      return new Syntax.VarEntry(place, variable, subscripts, "");
    } else if (SUFFIXES.contains(lexer.peek().text())) {
      if (lexer.at("val")) {
        scope.markVolatile(); // each solve of a script changes it
      }
      return new Syntax.VarEntry(place, variable, subscripts, lexer.next().text());
    }
    throw lexer.expected("one of the suffixes lb, ub and val");
  }

  /** The subscripts after an entity's name, which must be as many as it has. */
  List<Scalar> subscripts(Entity entity, Place place) {
    List<Scalar> subscripts = new ArrayList<>();
    if (lexer.accept("[")) {
      do {
        subscripts.add(expressions.arithmetic());
      } while (lexer.accept(","));
      lexer.expect("]", "to close the subscripts");
    }
    int wanted = entity.indexing.dimension();
    if (subscripts.size() != wanted) {
      throw new InputException(
          place,
          entity.name
              + " takes "
              + (wanted == 1 ? "1 subscript" : wanted + " subscripts")
              + ", not "
              + subscripts.size()
              + "; see its declaration at "
              + entity.place);
    }
    return subscripts;
  }
}
