package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.RowForm;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.ScriptValue;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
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
  private static final Pattern COUNT = Pattern.compile("_n(var|con|ccon)s");
  private static final Pattern ENTRIES = Pattern.compile("_(var|con|ccon)(name)?");

  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;
  private boolean inCommand;

  ResultParser(Lexer lexer, Scope scope, ExpressionParser expressions) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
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
      return changing(new ScriptValue.OptionValue(place, name));
    }
    if (!first.isName() || scope.isDummy(first.text())) {
      return null;
    }
    Entity entity = scope.symbols.find(first.text());
    if (entity == null && first.is("sprintf") && lexer.accept("(")) {
      List<ScriptCommand.PrintArgument> arguments = printArguments();
      lexer.expect(")", "to close the arguments");
      return new ScriptValue.Sprintf(place, arguments);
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
    return changing(new ScriptValue.RowAttribute(place, row, subscripts, suffix));
  }

  private Scalar variable(Entity.Var variable, List<Scalar> at, String suffix, Place place) {
    Function<String, Scalar> part = name -> new Syntax.VarEntry(place, variable, at, name);
    return switch (suffix) {
      case "", "val", "lb", "ub" -> part.apply(suffix);
      case "rc" -> changing(new ScriptValue.ReducedCost(place, variable, at));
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

  private @Nullable Scalar builtIn(Token name) {
    Place place = name.place();
    if (ScriptValue.SolveStatistic.NAMES.contains(name.text())) {
      return changing(new ScriptValue.SolveStatistic(place, name.text()));
    }
    Matcher count = COUNT.matcher(name.text());
    if (count.matches()) {
      return changing(new ScriptValue.GenericCount(place, "_" + count.group(1)));
    }
    if (!isGeneric(name)) {
      return null;
    }
    lexer.expect("[", "and the number of the entry");
    Scalar number = expressions.arithmetic();
    lexer.expect("]", "to close the subscript");
    return changing(new ScriptValue.GenericEntry(name, number, suffix()));
  }

  /** Whether a word is a generic name with entries, such as {@code _var} or {@code _conname}. */
  static boolean isGeneric(Token name) {
    return name.isName() && ENTRIES.matcher(name.text()).matches();
  }

  /** Each is a value, or an indexing and then a value or several in brackets. */
  List<ScriptCommand.PrintArgument> printArguments() {
    List<ScriptCommand.PrintArgument> arguments = new ArrayList<>();
    do {
      Scope.TextMark mark = scope.mark();
      Syntax.Indexing over = expressions.indexings().optional();
      Syntax.Group values =
          ExpressionParser.group(expressions.parse(Operator.Precedence.CONCATENATION));
      scope.release(mark);
      arguments.add(new ScriptCommand.PrintArgument(over, values.parts()));
    } while (lexer.accept(","));
    return arguments;
  }

  private Scalar changing(ScriptValue value) {
    scope.markVolatile();
    return value;
  }

  private static InputException noSuffix(Entity entity, String suffix, Place place) {
    return new InputException(
        place, "the " + entity.kind() + " " + entity.name + " has no ." + suffix + "; remove it");
  }
}
