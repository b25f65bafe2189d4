package dev.gapzero.io.nl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Sum;
import dev.gapzero.io.format.Limits;
import dev.gapzero.io.text.TextFiles;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a .nl file says, in its own numbering. Variable j is the graph's variable j. */
final class NlFile {
  /** {@code lower <= value <= upper}. */
  static class Range {
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;

    boolean isFree() {
      return lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY;
    }
  }

  static final class NlVariable extends Range {
    double start;
  }

  /** A constraint or an objective. Its value is its expression plus its linear part. */
  static final class NlRow extends Range {
    static final int LOWER = 1;
    static final int UPPER = 2;

    @Nullable Expr expression;
    int[] columns = {};
    double[] coefficients = {};

    /** The variable that it complements, or -1. */
    int partner = -1;

    /** Which of the partner's bounds count: {@link #LOWER}, {@link #UPPER} or their sum. */
    int sides;

    boolean maximize;
  }

  private static final Set<String> SPECIAL_ORDERED_SETS = Set.of("sos", "sosno");

  /** The bit of a suffix's kind that says that its values are not whole. */
  private static final int REAL_SUFFIX = 4;

  final Header header;
  final Graph graph = new Graph();
  final NlVariable[] variables;
  final NlRow[] rows;
  final NlRow[] objectives;
  private final Input in;
  private final Expressions expressions;
  private long nonzeros;

  private @Nullable String obstacle;

  NlFile(String file, byte[] bytes) {
    int body = binaryBody(bytes);
    TextInput text =
        new TextInput(file, TextFiles.decode(body < 0 ? bytes : Arrays.copyOf(bytes, body)));
    header = Header.read(text);
    in =
        header.format() == 'g'
            ? text
            : new BinaryInput(
                file,
                ByteBuffer.wrap(bytes)
                    .position(body < 0 ? bytes.length : body)
                    .order(header.byteOrder()),
                header.format() == 'z');
    checkSizes(Place.of(file));
    variables = new NlVariable[header.variables()];
    Arrays.setAll(variables, k -> new NlVariable());
    rows = new NlRow[header.rows()];
    Arrays.setAll(rows, k -> new NlRow());
    objectives = new NlRow[header.objectives()];
    Arrays.setAll(objectives, k -> new NlRow());
    expressions = new Expressions(in, graph, variables.length);
    if (header.integerVariables() > 0) {
      obstacle = "integer variables";
    }
    segments();
  }

  /** Where the bytes after the header start, or -1 in a text file. */
  private static int binaryBody(byte[] bytes) {
    if (bytes.length == 0 || "bBzZ".indexOf(bytes[0]) < 0) {
      return -1;
    }
    int at = 0;
    for (int lines = 0; lines < Header.LINES && at < bytes.length; at++) {
      lines += bytes[at] == '\n' ? 1 : 0;
    }
    return at;
  }

  private void checkSizes(Place file) {
    int most = Math.max(header.variables(), Math.max(header.rows(), header.objectives()));
    if (most > Limits.STANDARD.entries()) {
      throw new InputException(
          file,
          "there are more than "
              + Limits.STANDARD.entries()
              + " variables or rows, which is the limit; make the model smaller");
    }
    if (most > in.remaining()) {
      throw in.damaged("the header announces more than the file holds");
    }
    if (header.variables() == 0) {
      throw new InputException(file, "the model has no variables; declare at least one");
    }
  }

  /** What the model has that gapzero does not solve for, such as "integer variables". */
  @Nullable String obstacle() {
    return obstacle;
  }

  /** The variables that occur other than in the linear part of a row or an objective. */
  BitSet inExpressions() {
    return expressions.mentioned();
  }

  Expr value(NlRow row) {
    return value(row, -1, 1).build();
  }

  /** A multiple of a row's value, without the linear term of one variable. */
  Sum value(NlRow row, int omitted, double factor) {
    Sum sum = graph.sum();
    if (row.expression != null) {
      sum.add(factor, row.expression);
    }
    for (int k = 0; k < row.columns.length; k++) {
      if (row.columns[k] != omitted && row.coefficients[k] != 0) {
        sum.add(factor * row.coefficients[k], graph.variable(row.columns[k]));
      }
    }
    return sum;
  }

  private void segments() {
    Set<Character> seen = new HashSet<>();
    while (in.hasMore()) {
      char key = in.key();
      seen.add(key);
      switch (key) {
        case 'C' -> expression(rows[in.index(rows.length, "row")]);
        case 'O' -> {
          NlRow objective = objectives[in.index(objectives.length, "objective")];
          objective.maximize = in.integer() != 0;
          expression(objective);
        }
        case 'J' -> linearPart(rows[in.index(rows.length, "row")]);
        case 'G' -> linearPart(objectives[in.index(objectives.length, "objective")]);
        case 'V' -> definedVariable();
        case 'r' -> ranges(rows);
        case 'b' -> ranges(variables);
        case 'x' -> records(in.count(), this::start);
        case 'd' -> records(in.count(), () -> skipPair(true));
        case 'k', 'K' -> records(in.count(), in::integer);
        case 'S' -> suffix();
        case 'F' -> {
          in.integer();
          skipPair(false);
          in.name();
          in.endRecord();
        }
        case 'L' -> {
          obstacle = "logical constraints";
          in.integer();
          expression(new NlRow());
        }
        default -> throw in.damaged("no segment starts here");
      }
    }
    boolean whole =
        seen.contains('b')
            && (rows.length == 0 || seen.contains('r'))
            && nonzeros >= header.nonzeros();
    for (int i = 0; i < Math.min(header.nonlinearRows(), rows.length); i++) {
      whole &= rows[i].expression != null;
    }
    if (!whole) {
      throw in.damaged("some of the segments that the header announces are missing");
    }
  }

  /** Ends the record that opens a segment, and reads those after it. */
  private void records(int count, Runnable record) {
    in.endRecord();
    for (int k = 0; k < count; k++) {
      record.run();
      in.endRecord();
    }
  }

  private void expression(NlRow row) {
    if (row.expression != null) {
      throw in.damaged("this row has two expressions");
    }
    in.endRecord();
    row.expression = expressions.next();
  }

  private void linearPart(NlRow row) {
    int count = in.count();
    if (row.columns.length > 0) {
      throw in.damaged("this row has two linear parts");
    }
    nonzeros += count;
    row.columns = new int[count];
    row.coefficients = new double[count];
    in.endRecord();
    for (int k = 0; k < count; k++) {
      row.columns[k] = in.index(variables.length, "variable");
      row.coefficients[k] = in.real();
      in.endRecord();
    }
  }

  private void definedVariable() {
    int index = in.integer();
    int terms = in.count();
    in.integer();
    Sum sum = graph.sum();
    records(
        terms,
        () -> {
          Expr variable = expressions.variable();
          sum.add(in.real(), variable);
        });
    expressions.define(index, sum.add(expressions.next()).build());
  }

  private void start() {
    NlVariable variable = variables[in.index(variables.length, "variable")];
    variable.start = in.real();
  }

  private void ranges(Range[] ranges) {
    in.endRecord();
    for (Range range : ranges) {
      char type = in.key();
      if (type == '5' && range instanceof NlRow row) {
        row.sides = in.index(4, "kind of complementarity");
        row.partner = in.index(variables.length + 1, "variable") - 1;
        if (row.partner < 0) {
          throw in.damaged("the variables of complementarity conditions count from 1");
        }
      } else if (type < '0' || type > '4') {
        throw in.damaged("a kind of bound is needed here");
      }
      if (type == '0' || type == '2' || type == '4') {
        range.lower = in.real();
      }
      if (type == '0' || type == '1' || type == '4') {
        range.upper = type == '4' ? range.lower : in.real();
      }
      in.endRecord();
    }
  }

  private void suffix() {
    boolean real = (in.integer() & REAL_SUFFIX) != 0;
    int count = in.count();
    if (SPECIAL_ORDERED_SETS.contains(in.name()) && count > 0) {
      obstacle = "special ordered sets";
    }
    records(count, () -> skipPair(real));
  }

  private void skipPair(boolean real) {
    in.integer();
    if (real) {
      in.real();
    } else {
      in.integer();
    }
  }
}
