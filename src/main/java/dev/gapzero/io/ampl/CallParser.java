package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.ampl.Syntax.Comprehension;
import dev.gapzero.io.ampl.Syntax.Scalar;
import dev.gapzero.io.ampl.Syntax.SetOf;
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
    return OF_A_SET.contains(name) || OF_A_MEMBER.contains(name) || Functions.has(name);
  }

  Scalar call(Token name) {
    if (!isFunction(name.text())) {
      Set<String> known = new TreeSet<>(Functions.names());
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
      call = tabulated(name);
    }
    lexer.expect(")", "after the arguments of " + name.text());
    return call;
  }

  /** Values with commas between them, each of which may have an indexing. */
  List<Comprehension> listings() {
    List<Comprehension> listings = new ArrayList<>();
    do {
      Scope.Nesting mark = scope.mark();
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
    ExpressionParser.requireDimension(set, 1, name.place());
    if ((name.text().startsWith("next") || name.text().startsWith("prev")) && lexer.accept(",")) {
      arguments.add(expressions.arithmetic());
    }
    return new Syntax.SetQuery(name.place(), name.text(), set, arguments);
  }

  /** On a grid, a function of one coordinate is computed once for each of its values. */
  private Scalar tabulated(Token name) {
    Scope.Nesting mark = scope.mark();
    Scalar call = ofValues(name);
    int[] slots = scope.someOuterIndices(mark);
    scope.release(mark);
    return slots == null || slots.length > 1
        ? call
        : new Syntax.Computed(
            name.place(), new RepeatedReduction(call, slots, scope.sharedMemo())::value);
  }

  private Scalar ofValues(Token name) {
    List<Scalar> arguments = new ArrayList<>();
    if (!lexer.at(")")) {
      do {
        arguments.add(expressions.condition());
      } while (lexer.accept(","));
    }
    Functions.checkCount(name, arguments.size());
    if (Functions.isRandom(name.text())) {
      scope.useRandom();
    }
    return new Syntax.Call(name.place(), name.text(), arguments);
  }
}
