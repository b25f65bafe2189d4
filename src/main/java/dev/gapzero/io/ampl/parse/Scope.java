package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.SymbolTable;
import dev.gapzero.io.ampl.syntax.Syntax.Dummy;
import dev.gapzero.io.ampl.syntax.Syntax.SetOf;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What names mean at the point that the parser has reached. */
public final class Scope {
  private record IndexBinding(String name, @Nullable Dummy hidden) {}

  /** The state at the start of a part of the text. */
  record TextMark(int bindings, int firstSlot, int lowestUsed, BitSet used) {}

  final SymbolTable symbols;
  final NestingDepth nesting;

  /** Whether a sum that is the same in several rows is to be one node of the graph. */
  final boolean sharesSums;

  private final Map<String, Dummy> dummies = new HashMap<>();
  private final List<IndexBinding> bindings = new ArrayList<>();
  private int slots;
  private int lowestUsed = Integer.MAX_VALUE;

  /** The slots of the indices that are in force, and of those used since the last mark. */
  private final BitSet live = new BitSet();

  private BitSet used = new BitSet();

  /** By slot, the indices on which its set may depend, as {@code next(j)} reads that set. */
  private final List<BitSet> usedBySet = new ArrayList<>();

  public Scope(SymbolTable symbols, int deepestNesting, boolean sharesSums) {
    this.symbols = symbols;
    nesting = new NestingDepth(deepestNesting);
    this.sharesSums = sharesSums;
  }

  Entity entity(Token name) {
    Entity entity = symbols.find(name.text());
    if (entity == null) {
      List<String> known = new ArrayList<>(dummies.keySet());
      symbols.entities().forEach(declared -> known.add(declared.name));
      String hint = Spelling.didYouMean(name.text(), known);
      throw new InputException(
          name.place(),
          name.shown()
              + " is not declared"
              + (hint.isEmpty() ? "; declare it before its use" : hint));
    }
    return entity;
  }

  boolean isDummy(String name) {
    return dummies.containsKey(name);
  }

  /** The index of that name, if there is one. */
  @Nullable Dummy use(Token name) {
    Dummy dummy = dummies.get(name.text());
    if (dummy == null) {
      return null;
    }
    lowestUsed = Math.min(lowestUsed, dummy.slot());
    used.set(dummy.slot());
    used.or(usedBySet.get(dummy.slot()));
    return new Dummy(name.place(), dummy.slot(), dummy.set());
  }

  /**
   * Records a value that changes by itself, such as a random draw. That keeps every part around it
   * from being computed only once.
   */
  void markVolatile() {
    lowestUsed = -1;
  }

  /** Brings in an index, which need not have a name. Slots are not reused within a statement. */
  int bind(@Nullable Token name, SetOf set) {
    if (name != null) {
      Dummy hidden = dummies.put(name.text(), new Dummy(name.place(), slots, set));
      bindings.add(new IndexBinding(name.text(), hidden));
    }
    live.set(slots);
    usedBySet.add((BitSet) used.clone());
    return slots++;
  }

  TextMark mark() {
    TextMark mark = new TextMark(bindings.size(), slots, lowestUsed, used);
    lowestUsed = Integer.MAX_VALUE;
    used = new BitSet();
    return mark;
  }

  /**
   * The indices from outside that the text since a mark depends on, or null if that is all of them
   * or if its value changes by itself.
   */
  int @Nullable [] someOuterIndices(TextMark mark) {
    BitSet outer = live.get(0, mark.firstSlot);
    int all = outer.cardinality();
    outer.and(used);
    return lowestUsed >= 0 && outer.cardinality() < all ? outer.stream().toArray() : null;
  }

  /**
   * Ends a part of the text, and with it the indices that it brought in.
   *
   * @return whether the part used no index from outside it
   */
  boolean release(TextMark mark) {
    while (bindings.size() > mark.bindings) {
      IndexBinding binding = bindings.remove(bindings.size() - 1);
      if (binding.hidden == null) {
        dummies.remove(binding.name);
      } else {
        dummies.put(binding.name, binding.hidden);
      }
    }
    boolean independent = lowestUsed >= mark.firstSlot;
    lowestUsed = Math.min(lowestUsed, mark.lowestUsed);
    used.or(mark.used);
    live.clear(mark.firstSlot, Math.max(mark.firstSlot, slots));
    return independent;
  }

  /** Forgets the indices of the statement before. */
  public void beginStatement() {
    dummies.clear();
    bindings.clear();
    slots = 0;
    live.clear();
    used.clear();
    usedBySet.clear();
  }
}
