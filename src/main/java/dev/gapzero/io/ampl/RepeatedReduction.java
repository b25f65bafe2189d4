package dev.gapzero.io.ampl;

import dev.gapzero.io.ampl.Syntax.Scalar;

/**
 * A sum or other reduction that depends on only some of the indices around it, such as an hour's
 * total output in the row of each firm and hour. It is computed once for each of their values, and
 * stays one node of the graph, just as if it were a defined variable. A function's call can be
 * repeated in the same way.
 *
 * @param slots of the indices on which it depends
 */
record RepeatedReduction(Scalar reduction, int[] slots, Memo<Object> memo) {
  Object value(Workspace workspace, Frame frame) {
    Tuple key = frame.tuple(slots);
    Object known = workspace.recall(memo, key);
    if (known != null) {
      return known;
    }
    workspace.effort.store(1, reduction.place());
    Memo<?> outer = workspace.begin(memo);
    return workspace.finish(memo, key, workspace.scalars.value(reduction, frame), outer);
  }
}
