package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.ampl.syntax.BuiltIns;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Comprehension;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Parses the arguments of a function. */
final class CallParser {
  private static final Set<String> OF_A_SET = Set.of("card", "first", "last", "arity");
  private static final Set<String> OF_A_MEMBER =
      Set.of("ord", "ord0", "member", "next", "nextw", "prev", "prevw");

  private static final Set<String> FINDING =
      Set.of("first", "last", "member", "next", "nextw", "prev", "prevw");

  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;
  private final IndexingParser indexings;

  CallParser(Lexer lexer, Scope scope, ExpressionParser expressions, IndexingParser indexings) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
    this.indexings = indexings;
  }

  static boolean isFunction(String name) {
    return OF_A_SET.contains(name) || OF_A_MEMBER.contains(name) || BuiltIns.has(name);
  }

  Scalar call(Token name) {
    if (!isFunction(name.text())) {
      Set<String> known = new TreeSet<>(BuiltIns.names());
      known.addAll(OF_A_SET);
      known.addAll(OF_A_MEMBER);
      String hint = Spelling.didYouMean(name.text(), known);
      throw new InputException(
          name.place(),
          "there is no function "
              + name.shown()
              + (hint.isEmpty() ? "; docs/language.md lists the functions" : hint));
    }
    lexer.next();
    Scalar call;
    if (OF_A_SET.contains(name.text())) {
      call = new Syntax.SetQuery(name.place(), name.text(), expressions.set(), List.of());
    } else if (OF_A_MEMBER.contains(name.text())) {
      call = ofMember(name);
    } else if (name.is("min") || name.is("max")) {
      call = extreme(name.place(), name.is("min") ? Operator.MIN : Operator.MAX);
    } else {
      call = sharedCall(name);
    }
    lexer.expect(")", "after the arguments of " + name.text());
    return call;
  }

  /** Values with commas between them, each of which may have an indexing. */
  List<Comprehension> listings() {
    List<Comprehension> listings = new ArrayList<>();
    do {
      Scope.TextMark mark = scope.mark();
      listings.add(new Comprehension(indexings.optional(), expressions.arithmetic()));
      scope.release(mark);
    } while (lexer.accept(","));
    return listings;
  }

  private Scalar extreme(Place place, Operator operator) {
    Scalar result = null;
    for (Comprehension listing : listings()) {
      Scalar one =
          listing.over().isAbsent()
              ? listing.value()
              : new Syntax.Iterated(place, operator, listing.over(), listing.value());
      result = result == null ? one : new Syntax.Binary(place, operator, result, one);
    }
    return Objects.requireNonNull(result);
  }

  /** The set may be left out after an index or a member that was found in one. */
  private Scalar ofMember(Token name) {
    List<Scalar> arguments = new ArrayList<>(List.of(expressions.arithmetic()));
    SetOf set;
    if (lexer.accept(",")) {
      set = expressions.set();
    } else if (arguments.get(0) instanceof Syntax.Dummy dummy && !name.is("member")) {
      set = dummy.set();
    } else if (arguments.get(0) instanceof Syntax.SetQuery found
        && FINDING.contains(found.function())) {
      set = found.set();
    } else {
      throw lexer.expected("',' and the set in which " + name.text() + " looks");
    }
    set.requireDimension(1, name.place());
    if ((name.text().startsWith("next") || name.text().startsWith("prev")) && lexer.accept(",")) {
      arguments.add(expressions.arithmetic());
    }
    return new Syntax.SetQuery(name.place(), name.text(), set, arguments);
  }

  /** On a grid, a function of one coordinate is computed once for each of its values. */
  private Scalar sharedCall(Token name) {
    Scope.TextMark mark = scope.mark();
    Scalar call = ofValues(name);
    int[] slots = scope.someOuterIndices(mark);
    scope.release(mark);
    return slots == null || slots.length > 1
        ? call
        : new Syntax.SharedScalar(name.place(), call, slots);
  }

  private Scalar ofValues(Token name) {
    List<Scalar> arguments = new ArrayList<>();
    if (!lexer.at(")")) {
      do {
        arguments.add(expressions.condition());
      } while (lexer.accept(","));
    }
    BuiltIns.checkCount(name, arguments.size());
    if (BuiltIns.isRandom(name.text())) {
      scope.markVolatile();
    }
    return new Syntax.Call(name.place(), name.text(), arguments);
  }
}
