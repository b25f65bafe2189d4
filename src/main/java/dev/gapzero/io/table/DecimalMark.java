package dev.gapzero.io.table;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import org.jspecify.annotations.Nullable;

/** Infers from a table's numbers whether {@code 1,234} is a little over one or over a thousand. */
final class DecimalMark {
  private record AmbiguousCell(String cell, Place place) {}

  private boolean provedPoint;
  private boolean provedComma;
  private @Nullable AmbiguousCell withPoint;
  private @Nullable AmbiguousCell withComma;

  /** Takes note of a cell, and says whether it is a number at all. */
  boolean see(String cell, ScenarioRows records) {
    boolean hasComma = cell.indexOf(',') >= 0;
    boolean byPoint = !Double.isNaN(CellNumber.parse(cell, '.'));
    if (byPoint && !hasComma && (cell.indexOf('.') < 0 || (provedPoint && withPoint != null))) {
      return true;
    }
    boolean byComma = mayBeGroupedByPoints(cell) || hasComma;
    byComma = byComma && !Double.isNaN(CellNumber.parse(cell, ','));
    provedPoint |= byPoint && !byComma;
    provedComma |= byComma && !byPoint;
    if (byPoint && byComma && hasComma && withComma == null) {
      withComma = new AmbiguousCell(cell, records.place());
    } else if (byPoint && byComma && !hasComma && withPoint == null) {
      withPoint = new AmbiguousCell(cell, records.place());
    }
    return byPoint || byComma;
  }

  /**
   * Only a point before exactly three digits can group thousands. Other numbers need no second,
   * slow reading.
   */
  private static boolean mayBeGroupedByPoints(String cell) {
    int afterGroup = cell.indexOf('.') + 4;
    return afterGroup == cell.length()
        || (afterGroup < cell.length() && !Character.isDigit(cell.charAt(afterGroup)));
  }

  /** Without proof, semicolons go with decimal commas, and any other separator with points. */
  char decide(char separator) {
    if (provedPoint != provedComma) {
      return provedPoint ? '.' : ',';
    }
    char usual = separator == ';' ? ',' : '.';
    AmbiguousCell unusual = usual == '.' ? withComma : withPoint;
    AmbiguousCell ambiguous =
        unusual == null && provedPoint ? (usual == '.' ? withPoint : withComma) : unusual;
    if (ambiguous != null) {
      throw new InputException(
          ambiguous.place,
          ambiguous.cell
              + " is ambiguous: its mark may begin the decimals or group thousands;"
              + " say which mark is the decimal one with "
              + Control.DECIMAL_MARK.with(".")
              + " or "
              + Control.DECIMAL_MARK.with(","));
    }
    return usual;
  }
}
