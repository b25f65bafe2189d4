package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator.Precedence;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Group;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Item;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Token;
import dev.gapzero.io.format.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses what stands in braces. The indices stay in scope until the caller releases them. */
final class IndexingParser {
  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;

  IndexingParser(Lexer lexer, Scope scope, ExpressionParser expressions) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
  }

  Indexing optional() {
    return lexer.at("{") ? indexing() : Indexing.NONE;
  }

  Indexing indexing() {
    SetOf braces = braces();
    return braces instanceof Indexing indexing
        ? indexing
        : indexing(braces.place(), List.of(nameless(braces)), null);
  }

  /** An indexing, or a list of members. */
  SetOf braces() {
    Place place = lexer.peek().place();
    lexer.expect("{", "to open an indexing");
    if (lexer.accept("}")) {
      return new Syntax.Listed(place, 0, List.of());
    }
    Scalar guard = guard();
    if (guard != null) {
      return indexing(place, List.of(), guard);
    }
    List<Item> items = new ArrayList<>();
    do {
      if (startsNamedItem()) {
        items.add(named());
        continue;
      }
      Syntax first = expressions.shared(Precedence.UNION);
      if (items.isEmpty() && !(first instanceof SetOf)) {
        return listed(place, ExpressionParser.group(first));
      }
      items.add(nameless(ExpressionParser.set(first)));
    } while (lexer.accept(","));
    Scalar condition = lexer.accept(":") ? expressions.condition() : null;
    lexer.expect("}", "to close the indexing");
    return indexing(place, items, condition);
  }

  /** The condition of {@code {if condition}}, which has one empty member or none. */
  private @Nullable Scalar guard() {
    Token start = lexer.peek();
    if (!start.is("if")) {
      return null;
    }
    while (!lexer.at("then") && !lexer.at("}") && !lexer.peek().isEnd()) {
      lexer.skipPart();
    }
    boolean isGuard = lexer.at("}");
    lexer.rewind(start);
    if (!isGuard) {
      return null;
    }
    lexer.next();
    Scalar condition = expressions.condition();
    lexer.expect("}", "to close the condition");
    return condition;
  }

  private static Indexing indexing(Place place, List<Item> items, @Nullable Scalar condition) {
    int[] slots = new int[Limits.MOST_SUBSCRIPTS + 1];
    int count = 0;
    for (Item item : items) {
      for (int slot : item.slots()) {
        if (slot != Item.GIVEN) {
          slots[count] = slot;
          ExpressionParser.allowed(++count, place);
        }
      }
    }
    return new Indexing(place, items, Arrays.copyOf(slots, count), condition);
  }

  private SetOf listed(Place place, Group first) {
    List<Group> members = new ArrayList<>(List.of(first));
    while (lexer.accept(",")) {
      Group member = ExpressionParser.group(expressions.parse(Precedence.CONCATENATION));
      if (member.parts().size() != first.parts().size()) {
        throw new InputException(
            member.place(), "this member differs in length from the first; make them alike");
      }
      members.add(member);
    }
    lexer.expect("}", "to close the set");
    return new Syntax.Listed(place, first.parts().size(), members);
  }

  private boolean startsNamedItem() {
    Token start = lexer.peek();
    if (!start.is("(")) {
      return start.isName() && lexer.peekSecond().is("in");
    }
    lexer.skipPart();
    boolean named = lexer.at("in");
    lexer.rewind(start);
    return named;
  }

  private Item nameless(SetOf set) {
    int[] slots = new int[Math.max(1, set.dimension())];
    for (int k = 0; k < slots.length; k++) {
      slots[k] = scope.bind(null, set);
    }
    return new Item(set, slots, List.of());
  }

  private Item named() {
    Place place = lexer.peek().place();
    List<@Nullable Token> names = new ArrayList<>();
    List<Scalar> given = new ArrayList<>();
    if (lexer.accept("(")) {
      do {
        boolean isNew = isNewIndex();
        names.add(isNew ? lexer.next() : null);
        if (!isNew) {
          given.add(expressions.arithmetic());
        }
      } while (lexer.accept(","));
      lexer.expect(")", "to close the tuple");
    } else {
      names.add(lexer.next());
    }
    lexer.expect("in", "after the index");
    SetOf set = expressions.set();
    set.requireDimension(names.size(), place);
    int[] slots = new int[names.size()];
    for (int k = 0; k < slots.length; k++) {
      slots[k] = names.get(k) == null ? Item.GIVEN : scope.bind(names.get(k), set);
    }
    return new Item(set, slots, given);
  }

  /** In a tuple, a name that already has a value selects a slice. */
  private boolean isNewIndex() {
    Token name = lexer.peek();
    Token after = lexer.peekSecond();
    boolean hasValue =
        scope.isDummy(name.text())
            || (scope.symbols.find(name.text()) instanceof Entity.Param param
                && param.indexing.dimension() == 0);
    return name.isName() && !hasValue && (after.is(",") || after.is(")"));
  }
}
