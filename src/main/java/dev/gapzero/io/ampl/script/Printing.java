package dev.gapzero.io.ampl.script;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.eval.Cursor;
import dev.gapzero.io.ampl.eval.Frame;
import dev.gapzero.io.ampl.eval.Workspace;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.text.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Evaluates the arguments of {@code print}, {@code printf} and {@code sprintf}. */
final class Printing {
  private static final Pattern BARE = Pattern.compile("[\\p{L}\\p{N}_.+-]+");

  private Printing() {}

  private static List<Object> values(
      List<ScriptCommand.PrintArgument> arguments, Workspace workspace, Frame frame) {
    List<Object> values = new ArrayList<>();
    for (ScriptCommand.PrintArgument argument : arguments) {
      for (Cursor cursor = workspace.entries(argument.over(), frame, "this list has");
          cursor.next(); ) {
        argument.values().forEach(part -> values.add(value(part, workspace, frame)));
      }
    }
    return values;
  }

  /** The values as {@code print} shows them. */
  static String line(
      List<ScriptCommand.PrintArgument> arguments, Workspace workspace, Frame frame) {
    return values(arguments, workspace, frame).stream()
        .map(value -> value instanceof Double x ? Printf.general(x, 0) : value.toString())
        .collect(Collectors.joining(" ", "", "\n"));
  }

  /** The first argument is the format of the others. */
  static String formatted(
      List<ScriptCommand.PrintArgument> arguments, Workspace workspace, Frame frame, Place place) {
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
        ? Labels.quoted(text)
        : Tuple.text(part);
  }
}
