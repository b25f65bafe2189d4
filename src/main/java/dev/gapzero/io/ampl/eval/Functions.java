package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Real;
import dev.gapzero.io.ampl.syntax.BuiltIns;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.Formulas;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;

/** Evaluates the built-in functions of numbers and strings. */
final class Functions {

  private static final Set<String> OF_STRINGS = Set.of("length", "num", "substr", "char", "ichar");

  private final Workspace workspace;
  private final Operations operations;
  private boolean hasDrawn;

  Functions(Workspace workspace, Operations operations) {
    this.workspace = workspace;
    this.operations = operations;
  }

  Object apply(String name, List<Object> arguments, Place place) {
    if (OF_STRINGS.contains(name)) {
      return ofString(name, arguments, place);
    }
    Op op = BuiltIns.elementary(name);
    Object result =
        op != null && arguments.get(0) instanceof Number x
            ? Scalars.plain(workspace.graph.folding().apply(op, Real.of(x)))
            : Scalars.plain(formula(name, arguments, place));
    Object first = arguments.isEmpty() ? "" : arguments.get(0);
    // Released models may hold atanh(1), which has always been Infinity.
    boolean atPole =
        (op != null && first instanceof Number x)
            ? op.hasPoleAt(x.doubleValue()) && op != Op.ATANH
            : Operations.isZero(first);
    if (result instanceof Double number && operations.isUndefined(number, atPole)) {
      StringJoiner call = new StringJoiner(", ", name + "(", ")");
      arguments.forEach(argument -> call.add(Tuple.text(argument)));
      throw Operations.undefined(call.toString(), place);
    }
    return result;
  }

  private Expr formula(String name, List<Object> arguments, Place place) {
    Expr a = operations.formula(arguments.isEmpty() ? 0.0 : arguments.get(0), place);
    Op op = BuiltIns.elementary(name);
    if (op != null) {
      return workspace.graph.unary(op, a);
    }
    Expr b = operations.formula(arguments.size() < 2 ? 0.0 : arguments.get(1), place);
    return switch (name) {
      case "ceil" -> Formulas.ceiling(a);
      case "round" -> Formulas.round(a, b);
      case "trunc" -> Formulas.truncate(a, b);
      case "precision" -> Formulas.precision(a, b);
      case "atan2" -> a.atan2(b);
      case "sign" -> a.sign();
      case "signpower" -> a.signPower(b);
      case "trial" -> workspace.variables.atTrialPoint(a, place);
      default -> draw(name, a, b, place);
    };
  }

  private Expr draw(String name, Expr a, Expr b, Place place) {
    if (!hasDrawn) {
      hasDrawn = true;
      workspace.notes.add(place, "random numbers are the same in every run, but not AMPL's");
    }
    Random random = workspace.state.random;
    return switch (name) {
      case "Uniform" -> a.plus(b.minus(a).times(random.nextDouble()));
      case "Normal" -> a.plus(b.sqrt().times(random.nextGaussian())); // b is the variance
      case "Uniform01" -> a.plus(random.nextDouble());
      case "Normal01" -> a.plus(random.nextGaussian());
      case "Exponential" -> a.minus(Math.log1p(-random.nextDouble()));
      default -> a.plus(random.nextInt(1 << 24));
    };
  }

  private Object ofString(String name, List<Object> arguments, Place place) {
    String text = Operations.text(arguments.get(0), place);
    Object result =
        switch (name) {
          case "length" -> (double) text.length();
          case "num" -> Numerals.parse(text.strip());
          case "ichar" -> text.isEmpty() ? null : (Object) (double) text.codePointAt(0);
          case "char" -> {
            int code = whole(arguments.get(0), place);
            yield Character.isValidCodePoint(code) ? Character.toString(code) : null;
          }
          default -> {
            int from = Math.min(text.length(), Math.max(1, whole(arguments.get(1), place)) - 1);
            int length = arguments.size() > 2 ? whole(arguments.get(2), place) : text.length();
            yield text.substring(from, from + Math.max(0, Math.min(length, text.length() - from)));
          }
        };
    if (result == null) {
      throw Operations.undefined(name + "(" + Tuple.quoted(arguments.get(0)) + ")", place);
    }
    return result;
  }

  private int whole(Object value, Place place) {
    return (int) workspace.scalars.number(value, place);
  }
}
