package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.Syntax.Comprehension;
import dev.gapzero.io.ampl.Syntax.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The arguments of {@code print}, {@code printf} and {@code sprintf}. */
final class Printing {
  private static final Pattern BARE = Pattern.compile("[\\p{L}\\p{N}_.+-]+");

  private Printing() {}

  /** Each is a value, or an indexing and then a value or several in brackets. */
  static List<Comprehension> arguments(Lexer lexer, Scope scope, ExpressionParser expressions) {
    List<Comprehension> arguments = new ArrayList<>();
    do {
      Scope.Nesting mark = scope.mark();
      Syntax.Indexing over = expressions.indexings().optional();
      Syntax.Group parts =
          ExpressionParser.group(expressions.parse(Operator.Precedence.CONCATENATION));
      scope.release(mark);
      arguments.add(new Comprehension(over, several(parts)));
    } while (lexer.accept(","));
    return arguments;
  }

  /** Stands for a tuple of the values, which only {@link #values} takes apart. */
  private static Scalar several(Syntax.Group group) {
    return new Syntax.Computed(
        group.place(),
        (workspace, frame) ->
            new Tuple(group.parts().stream().map(part -> value(part, workspace, frame)).toArray()));
  }

  static List<Object> values(List<Comprehension> arguments, Workspace workspace, Frame frame) {
    List<Object> values = new ArrayList<>();
    for (Comprehension argument : arguments) {
      for (Cursor cursor = workspace.entries(argument.over(), frame, "this list has");
          cursor.next(); ) {
        Tuple parts = (Tuple) workspace.scalars.value(argument.value(), frame);
        for (int k = 0; k < parts.size(); k++) {
          values.add(parts.get(k));
        }
      }
    }
    return values;
  }

  /** The first argument is the format of the others. */
  static String formatted(
      List<Comprehension> arguments, Workspace workspace, Frame frame, Place place) {
    List<Object> values = values(arguments, workspace, frame);
    if (values.isEmpty() || !(values.get(0) instanceof String format)) {
      throw new InputException(place, "a format must come first; write one in quotes");
    }
    return Printf.format(format, values.subList(1, values.size()), place);
  }

  /** A String or a Double. */
  static Object value(Scalar scalar, Workspace workspace, Frame frame) {
    Object value = workspace.scalars.value(scalar, frame);
    return value instanceof String ? value : workspace.scalars.number(value, scalar.place()) + 0.0;
  }

  /** A member of a set, quoted where a data file would need that. */
  static String label(Object part) {
    return part instanceof String text
            && (!BARE.matcher(text).matches() || Numerals.parse(text) != null)
        ? "'" + text.replace("'", "''") + "'"
        : Tuple.text(part);
  }
}
