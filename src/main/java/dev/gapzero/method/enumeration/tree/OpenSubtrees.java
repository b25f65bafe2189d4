package dev.gapzero.method.enumeration.tree;

import dev.gapzero.method.enumeration.conditions.Conditions;
import dev.gapzero.method.enumeration.conditions.Subproblem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The state from which a {@link BranchAndPrune} starts. Every solution lies in a cell that waits,
 * or in what is left of one that is not yet filed.
 */
public final class OpenSubtrees {
  /**
   * An explored cell whose outcome is yet to be filed: a leaf, or one whose division may be
   * endless.
   */
  record ExploredCell(Subproblem cell, Brancher.Branching outcome) {}

  public final Conditions conditions;
  final Deque<Subproblem> waiting = new ArrayDeque<>();
  final List<ExploredCell> unfiled = new ArrayList<>();

  /** How many other cells have been explored, and the work of all but the unfiled ones. */
  long cells;

  long work;

  /** The share of the search that is excluded. */
  double excluded;

  /** A search that has not begun. */
  public OpenSubtrees(Conditions conditions, Subproblem root) {
    this.conditions = conditions;
    waiting.add(root);
  }

  /** Whether no cell waits, so that the rest needs no backend. */
  public boolean isSearched() {
    return waiting.isEmpty() && unfiled.stream().noneMatch(cell -> cell.outcome.mayBeEndless());
  }
}
