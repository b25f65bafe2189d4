package dev.gapzero.io.format;

import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Fixes the variables that occur in no row at their starts, as AMPL and its solvers leave them. */
public final class UnusedVariables {
  private final Declarations declarations;
  private final List<String> names = new ArrayList<>();
  private Place first = Place.NOWHERE;

  public UnusedVariables(Declarations declarations) {
    this.declarations = declarations;
  }

  /** Fixes the variable of this number, unless its bounds do so already. */
  public void fix(int number) {
    Declarations.Variable old = declarations.variables().get(number);
    if (old.lower() != old.upper() && !old.upper().atMost(old.lower()).isConstant(1)) {
      Expr value = old.start().max(old.lower()).min(old.upper());
      declarations.replace(
          number, new Declarations.Variable(old.name(), old.place(), value, value, old.start()));
      first = names.isEmpty() ? old.place() : first;
      names.add(old.name());
    }
  }

  /** If any was fixed, gives the place of the first and a note that names them. */
  public void report(BiConsumer<Place, String> notes) {
    if (!names.isEmpty()) {
      notes.accept(first, "these occur in no row, and stay at their starts: " + Names.few(names));
    }
  }
}
