package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.Solves.Levels;
import dev.gapzero.io.ampl.Solves.RowValues;
import dev.gapzero.io.ampl.Syntax.Computed;
import dev.gapzero.io.ampl.Syntax.Scalar;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses the operands that speak of a script's state: options, the last solve, the values of
 * objectives and constraints, and AMPL's generic names such as {@code _con[i].slack}.
 */
final class ResultParser {
  private static final Set<String> SUFFIXES =
      Set.of("val", "body", "lb", "ub", "slack", "lslack", "uslack", "dual", "rc");
  private static final List<String> OUTCOMES =
      List.of("solved", "solved?", "infeasible", "unbounded", "limit", "failure");
  private static final Pattern COUNT = Pattern.compile("_n(var|con|ccon)s");
  private static final Pattern ENTRIES = Pattern.compile("_(var|con|ccon)(name)?");

  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;
  private final Execution execution;
  private final Solves solves;
  private boolean inCommand;

  ResultParser(Lexer lexer, Scope scope, ExpressionParser expressions, Execution execution) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
    this.execution = execution;
    solves = execution.solves;
  }

  /** Results have a meaning in commands only. Returns the setting that this one replaces. */
  boolean inCommand(boolean now) {
    boolean before = inCommand;
    inCommand = now;
    return before;
  }

  /**
   * The operand that starts with a token, which has been taken, or null if it is an ordinary one.
   */
  @Nullable Scalar operand(Token first) {
    Place place = first.place();
    if (first.is("$")) {
      String name = lexer.name("the name of an option").text();
      return changing(place, () -> execution.option(name, place));
    }
    if (!first.isName() || scope.isDummy(first.text())) {
      return null;
    }
    Entity entity = scope.find(first.text());
    if (entity == null && first.is("sprintf") && lexer.accept("(")) {
      List<Syntax.Comprehension> arguments = Printing.arguments(lexer, scope, expressions);
      lexer.expect(")", "to close the arguments");
      return new Computed(
          place, (workspace, frame) -> Printing.formatted(arguments, workspace, frame, place));
    }
    if (!inCommand || entity instanceof Entity.Set || entity instanceof Entity.Param) {
      return null;
    }
    if (entity == null) {
      return builtIn(first);
    }
    List<Scalar> subscripts = expressions.operands().subscripts(entity, place);
    return entry(entity, subscripts, suffix(), place);
  }

  /** The suffix that follows, or an empty text. */
  String suffix() {
    if (!lexer.accept(".")) {
      return "";
    }
    if (!SUFFIXES.contains(lexer.peek().text())) {
      throw lexer.expected(
          "one of the suffixes val, body, lb, ub, slack, lslack, uslack, dual and rc");
    }
    return lexer.next().text();
  }

  /** An entry of a parameter, a variable, an objective or a constraint. */
  Scalar entry(Entity entity, List<Scalar> subscripts, String suffix, Place place) {
    if (entity instanceof Entity.Param param && suffix.isEmpty()) {
      return new Syntax.ParamEntry(place, param, subscripts);
    }
    if (entity instanceof Entity.Var variable) {
      return variable(variable, subscripts, suffix, place);
    }
    if (!(entity instanceof Entity.RowEntity row)) {
      throw noSuffix(entity, suffix, place);
    }
    boolean isValue = suffix.isEmpty() || suffix.equals("val");
    if (suffix.equals("rc") || (row.form instanceof RowForm.ObjectiveForm && !isValue)) {
      throw noSuffix(entity, suffix, place);
    }
    scope.useRandom();
    return new Computed(
        place,
        (workspace, frame) -> {
          Tuple key = workspace.scalars.tuple(subscripts, frame);
          Frame own = workspace.domains.enter(row, key, place);
          if (row.form instanceof RowForm.ObjectiveForm objective) {
            return workspace.scalars.value(objective.value(), own);
          }
          return row.form instanceof RowForm.ComponentForm component
              ? workspace.scalars.value(component.function(), own)
              : constraint(key.after(row.name), row.form, suffix, place);
        });
  }

  private Scalar variable(Entity.Var variable, List<Scalar> at, String suffix, Place place) {
    Function<String, Scalar> part = name -> new Syntax.VarEntry(place, variable, at, name);
    return switch (suffix) {
      case "", "val", "lb", "ub" -> part.apply(suffix);
      case "rc" -> {
        scope.useRandom();
        yield new Computed(
            place,
            (workspace, frame) -> {
              Tuple key = workspace.scalars.tuple(at, frame);
              workspace.domains.enter(variable, key, place);
              return solves.reducedCost(key.after(variable.name));
            });
      }
      case "lslack" -> difference(part.apply(""), part.apply("lb"));
      case "uslack" -> difference(part.apply("ub"), part.apply(""));
      case "slack" ->
          new Syntax.Binary(
              place,
              Operator.MIN,
              variable(variable, at, "lslack", place),
              variable(variable, at, "uslack", place));
      default -> throw noSuffix(variable, suffix, place);
    };
  }

  private static Scalar difference(Scalar left, Scalar right) {
    return new Syntax.Terms(
        left.place(), List.of(new Syntax.Summand(1, left), new Syntax.Summand(-1, right)));
  }

  /** As in AMPL, a bare constraint is its dual, and a bare condition how far it is from holding. */
  private double constraint(String name, RowForm form, String suffix, Place place) {
    boolean isCondition = form instanceof RowForm.ComplementsForm;
    if (suffix.equals("dual") || (suffix.isEmpty() && !isCondition)) {
      return solves.dual(name);
    }
    RowValues level = solves.levels(place).byName().get(name);
    if (level == null) {
      throw new InputException(
          place,
          name + " is dropped, holds no variable or is no constraint; write out its formula here");
    }
    return isCondition && (suffix.isEmpty() || suffix.equals("slack"))
        ? level.gap()
        : attribute(level, suffix);
  }

  private double attribute(RowValues level, String suffix) {
    return switch (suffix) {
      case "lb" -> level.lower();
      case "ub" -> level.upper();
      case "lslack" -> level.body() - level.lower();
      case "uslack" -> level.upper() - level.body();
      case "slack" -> Math.min(attribute(level, "lslack"), attribute(level, "uslack"));
      case "dual" -> solves.dual(level.name());
      case "rc" -> solves.reducedCost(level.name());
      default -> level.body();
    };
  }

  private @Nullable Scalar builtIn(Token name) {
    Place place = name.place();
    return switch (name.text()) {
      case "solve_result_num" -> changing(place, () -> (double) solves.last().code());
      case "solve_result" -> changing(place, () -> outcome(solves.last().code()));
      case "solve_message" -> changing(place, () -> solves.last().message());
      case "solve_exitcode" -> changing(place, () -> solves.last().code() < 0 ? -1.0 : 0.0);
      case "_solve_time", "_solve_elapsed_time" -> changing(place, () -> solves.seconds(false));
      case "_total_solve_time", "_total_solve_elapsed_time" ->
          changing(place, () -> solves.seconds(true));
      default -> generic(name);
    };
  }

  private static String outcome(int code) {
    return code < 0 ? "?" : OUTCOMES.get(code / 100);
  }

  private @Nullable Scalar generic(Token name) {
    Place place = name.place();
    Matcher count = COUNT.matcher(name.text());
    if (count.matches()) {
      return changing(place, () -> (double) levels(count, place).size());
    }
    Matcher entries = ENTRIES.matcher(name.text());
    if (!entries.matches()) {
      return null;
    }
    lexer.expect("[", "and the number of the entry");
    Scalar number = expressions.arithmetic();
    lexer.expect("]", "to close the subscript");
    String suffix = suffix();
    scope.useRandom();
    return new Computed(
        place,
        (workspace, frame) -> {
          double wanted = workspace.scalars.number(number, frame);
          return describe(name, suffix, numbered(name, levels(entries, place), wanted));
        });
  }

  /** Whether a word is a generic name with entries, such as {@code _var} or {@code _conname}. */
  static boolean isGeneric(Token name) {
    return name.isName() && ENTRIES.matcher(name.text()).matches();
  }

  /** The values of all entries of a generic name. */
  List<Object> allEntries(Token name, String suffix) {
    Matcher entries = ENTRIES.matcher(name.text());
    return entries.matches()
        ? levels(entries, name.place()).stream().map(one -> describe(name, suffix, one)).toList()
        : List.of();
  }

  private List<RowValues> levels(Matcher kind, Place place) {
    Levels all = solves.levels(place);
    return switch (kind.group(1)) {
      case "var" -> all.variables();
      case "con" -> all.rows();
      default -> all.conditions();
    };
  }

  private Object describe(Token name, String suffix, RowValues level) {
    if (name.text().endsWith("name")) {
      return level.name();
    }
    if (name.is("_ccon") && (suffix.isEmpty() || suffix.equals("slack"))) {
      return level.gap();
    }
    return attribute(level, name.is("_con") && suffix.isEmpty() ? "dual" : suffix);
  }

  private static RowValues numbered(Token name, List<RowValues> all, double number) {
    if (!(number >= 1 && number <= all.size() && number == Math.rint(number))) {
      throw new InputException(
          name.place(),
          new Tuple(number).after(name.text())
              + " is not defined; it is indexed over 1.."
              + all.size());
    }
    return all.get((int) number - 1);
  }

  private Scalar changing(Place place, Supplier<Object> value) {
    scope.useRandom();
    return new Computed(place, (workspace, frame) -> value.get());
  }

  private static InputException noSuffix(Entity entity, String suffix, Place place) {
    return new InputException(
        place, "the " + entity.kind() + " " + entity.name + " has no ." + suffix + "; remove it");
  }
}
