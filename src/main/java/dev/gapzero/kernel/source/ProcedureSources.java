package dev.gapzero.kernel.source;

import dev.gapzero.kernel.Procedure;
import java.util.IdentityHashMap;

/** Renders each procedure once for all the queues of a backend. */
public final class ProcedureSources {
  private final Dialect dialect;
  private final ProcedureSource.CompilerCost compiler;
  private final IdentityHashMap<Procedure, ProcedureSource> rendered = new IdentityHashMap<>();

  public ProcedureSources(Dialect dialect, ProcedureSource.CompilerCost compiler) {
    this.dialect = dialect;
    this.compiler = compiler;
  }

  public synchronized ProcedureSource of(Procedure procedure, long expectedLanes) {
    return rendered.computeIfAbsent(
        procedure, key -> new ProcedureSource(procedure, dialect, expectedLanes, compiler));
  }
}
