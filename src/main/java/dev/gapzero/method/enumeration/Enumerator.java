package dev.gapzero.method.enumeration;

import dev.gapzero.method.enumeration.tree.OpenSubtrees;
import dev.gapzero.solve.DescribedMethod;
import dev.gapzero.solve.Method;
import dev.gapzero.solve.Run;
import org.jspecify.annotations.Nullable;

/** A method that can find all solutions, and can take over a search that was begun elsewhere. */
public interface Enumerator extends Method {
  /** Runs {@link AllSolutions#search} from a frontier of the run's problem, or from the start. */
  void enumerate(Run run, @Nullable OpenSubtrees frontier);

  /** This method, for one solve that goes on from a frontier. */
  default Method resuming(OpenSubtrees frontier) {
    return new DescribedMethod(name(), summary(), settings()) {
      @Override
      public void solve(Run run) {
        enumerate(run, frontier);
      }
    };
  }
}
