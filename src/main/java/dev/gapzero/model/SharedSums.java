package dev.gapzero.model;

import dev.gapzero.base.Hashing;
import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Lifts the sums that many rows share: each becomes an unknown of its own. A node over w unknowns
 * that r rows use causes r·w entries of the Jacobian, which are a full block in its factors. As an
 * unknown of its own it causes r + w.
 *
 * <p>Exact counts would take as long as forming those blocks. Each is therefore the lesser of a
 * count of paths, which is too high where paths meet, and of an estimate from 64 hashed bits
 * (linear counting, by Whang and others, 1990), which is good for small sets.
 */
@Internal
public final class SharedSums {
  /**
   * Rows with some of their sums lifted.
   *
   * @param rows with the new unknowns in place of the sums
   * @param sums the nodes that were lifted, the inner ones first
   * @param definitions each of those, with the new unknowns in place of the sums within it
   */
  public record Lifted(List<Expr> rows, List<Expr> sums, List<Expr> definitions) {}

  /** By the number of bits that are set, the likely size of the set. */
  private static final float[] LIKELY_SIZES = new float[Long.SIZE + 1];

  static {
    for (int bits = 0; bits <= Long.SIZE; bits++) {
      LIKELY_SIZES[bits] = (float) (-Long.SIZE * Math.log1p(-bits / (double) Long.SIZE));
    }
  }

  /** For each node, the size of a set of rows or of unknowns. */
  private final class Counts {
    final float[] paths = new float[order.size()];
    final long[] bits = new long[order.size()];

    void setToOne(int position, int member) {
      paths[position] = 0;
      bits[position] = 0;
      addMember(position, member);
    }

    void addMember(int position, int member) {

      paths[position]++;
      bits[position] |= 1L << (Hashing.ofIndex(member) >>> 58);
    }

    void addAll(int position, int from) {
      paths[position] = Math.min(rows.size(), paths[position] + paths[from]);
      bits[position] |= bits[from];
    }

    /** The estimate counts only where it is far lower, so that exact path counts stand. */
    double size(int position) {
      float likely = LIKELY_SIZES[Long.bitCount(bits[position])];
      return 2 * likely <= paths[position] ? likely : paths[position];
    }
  }

  private final List<Expr> rows;
  private final TopologicalOrder order;
  private final double leastGain;
  private final BitSet chosen = new BitSet();

  private SharedSums(List<Expr> rows, TopologicalOrder order, double leastGain) {
    this.rows = rows;
    this.order = order;
    this.leastGain = leastGain;
  }

  /**
   * Lifts each node whose entries that divides by at least the given gain. There are as many
   * unknowns as rows, and any later variables count as constants.
   *
   * @param firstNew the number of the first new unknown
   */
  public static Lifted lift(
      List<Expr> rows, TopologicalOrder order, double leastGain, int firstNew) {
    BitSet chosen = new SharedSums(rows, order, leastGain).choose();
    List<Expr> definitions = new ArrayList<>();
    Substitution.NodeRule rule =
        (node, walk) -> {
          if (!chosen.get(order.position(node))) {
            return walk.rebuilt(node);
          }
          definitions.add(walk.rebuilt(node));
          return node.graph().variable(firstNew + definitions.size() - 1);
        };
    return new Lifted(
        chosen.isEmpty() ? rows : Substitution.rewrite(rows, order, rule),
        chosen.stream().mapToObj(order::node).toList(),
        definitions);
  }

  private BitSet choose() {
    Counts widths = new Counts();
    BitSet liftable = new BitSet();
    BitSet aboveLongSum = new BitSet();
    BitSet curved = new BitSet();
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      int varying = countUnknowns(widths, position);
      boolean isWide = varying > 1 && widths.size(position) > leastGain;
      boolean isAbove = false;
      boolean isCurved =
          varying > 0 && node.op() != Op.SUM && !(node.op() == Op.MUL && varying == 1);
      for (int k = 0; k < node.arity(); k++) {
        isAbove |= aboveLongSum.get(order.position(node.operand(k)));
        isCurved |= curved.get(order.position(node.operand(k)));
      }
      // A product, such as a Cobb–Douglas price index, counts if no sum in it would serve instead.
      if (isWide && (node.op() == Op.SUM || (node.op() == Op.MUL && !isAbove))) {
        liftable.set(position);
      }
      if (isAbove || (isWide && node.op() == Op.SUM)) {
        aboveLongSum.set(position);
      }
      if (isCurved) {
        curved.set(position);
      }
    }
    double[] uses = chooseFromAbove(widths, liftable, curved);
    if (!chosen.isEmpty() && keepFromBelow(uses) >= entriesOfRows(widths)) {
      chosen.clear(); // With nearly as many sums as rows, the model is dense however it is written.
    }
    return chosen;
  }

  /** Counts the unknowns under a node, and returns how many of its operands hold some. */
  private int countUnknowns(Counts widths, int position) {
    Expr node = order.node(position);
    if (node.op() == Op.VARIABLE && node.index() < rows.size()) {
      widths.addMember(position, node.index());
    }
    int varying = 0;
    for (int k = 0; k < node.arity(); k++) {
      int operand = order.position(node.operand(k));
      if (widths.paths[operand] > 0) {
        widths.addAll(position, operand);
        varying++;
      }
    }
    return varying;
  }

  /** Chooses from the roots down, since a lifted node counts as one row for the nodes within it. */
  private double[] chooseFromAbove(Counts widths, BitSet liftable, BitSet curved) {
    Counts users = new Counts();
    BitSet alwaysNeeded = new BitSet();
    for (int i = 0; i < rows.size(); i++) {
      users.addMember(order.position(rows.get(i)), i);
      alwaysNeeded.set(order.position(rows.get(i)));
    }
    double[] uses = new double[order.size()];
    for (int position = order.size() - 1; position >= 0; position--) {
      Expr node = order.node(position);
      uses[position] = users.size(position);
      // A formula in a branch that is not taken may be undefined, but an equation for it may not.
      if (liftable.get(position)
          && (alwaysNeeded.get(position) || !curved.get(position))
          && gains(uses[position], widths.size(position))) {
        chosen.set(position);
        users.setToOne(position, rows.size() + position);
      }
      boolean branches = node.op() == Op.SELECT || node.op() == Op.OR_ELSE;
      for (int k = 0; k < node.arity(); k++) {
        int operand = order.position(node.operand(k));
        users.addAll(operand, position);
        if (alwaysNeeded.get(position) && (!branches || (node.op() == Op.SELECT && k == 0))) {
          alwaysNeeded.set(operand);
        }
      }
    }
    return uses;
  }

  /**
   * Drops each chosen node that has too few unknowns once the sums within it are lifted. Returns
   * the Jacobian's entries.
   */
  private double keepFromBelow(double[] uses) {
    Counts widths = new Counts();
    double entries = 0;
    for (int position = 0; position < order.size(); position++) {
      countUnknowns(widths, position);
      if (chosen.get(position) && gains(uses[position], widths.size(position))) {
        entries += widths.size(position) + 1;
        widths.setToOne(position, rows.size() + position);
      } else if (chosen.get(position)) {
        chosen.flip(position);
      }
    }
    return entries + entriesOfRows(widths);
  }

  private double entriesOfRows(Counts widths) {
    return rows.stream().mapToDouble(row -> widths.size(order.position(row))).sum();
  }

  private boolean gains(double uses, double width) {
    return uses * width >= leastGain * (uses + width);
  }
}
