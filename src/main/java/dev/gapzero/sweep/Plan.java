package dev.gapzero.sweep;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.batch.BatchProblem;
import dev.gapzero.batch.ParametricProblem;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Tape;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.method.Methods;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Formulation;
import dev.gapzero.model.Model;
import dev.gapzero.model.NamedFormulas;
import dev.gapzero.model.Names;
import dev.gapzero.model.Problem;
import dev.gapzero.model.Structure;
import dev.gapzero.model.Unknown;
import dev.gapzero.model.soundness.PointCheck;
import dev.gapzero.solve.Instance;
import dev.gapzero.solve.Options;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep with all of its names looked up. Immutable, so threads share it. */
@Internal
public final class Plan {
  /** With a tighter limit, the batched steps alone could overspend it. */
  private static final int LEAST_EVALUATIONS = 100;

  /** The numbers that a chunk may hold, and its most rows where each is formatted or verified. */
  static final int CHUNK_NUMBERS = 1 << 21;

  private static final int LONGEST_BLOCK = 8192;
  private static final int LONGEST_VERIFIED_BLOCK = 512;

  final Options options;

  /** The model's own, with the options' starts written in. */
  final Structure structure;

  /** Its KKT form. */
  final Structure box;

  /** The rows as the batched solver sees them. */
  final ParametricProblem parametric;

  final boolean warm;
  private final boolean firstOrder;

  /** Whether a KKT point may be no solution or no equilibrium, which only the verifier can tell. */
  final boolean needsVerifier;

  private final NamedFormulas restrictions;

  /** The same as the model's reader built them, which is the form that fingerprints cover. */
  private final List<Declarations.ParameterCheck> declaredRestrictions;

  /** The variables, objectives and defined variables to report. */
  final List<Expr> values;

  final Tape valueTape;
  final @Nullable Sensitivity sensitivity;

  /** Whether lanes can solve the rows. If not, each needs a solve of its own. */
  final boolean isBatched;

  private final List<String> names;
  private final List<String> labels;
  private final List<String> variableNames;
  private final List<String> columns;
  private final List<String> notes;

  /** The names and the labels are the scenarios' columns of numbers and of text. */
  public Plan(Model model, List<String> names, List<String> labels, Request request) {
    this.labels = List.copyOf(labels);
    this.names = List.copyOf(names);
    Formulation formulation = model.formulation();
    restrictions = formulation.restrictions();
    declaredRestrictions = List.copyOf(model.declarations().restrictions());
    options = request.options();
    columns = request.columns();
    firstOrder = request.firstOrder();
    structure = withStarts(formulation.structure(), Instance.starts(formulation, options));
    box = structure.kktForm();
    double[] parameters = Instance.parameters(formulation, options);
    int[] columnOf = columnsByParameter(formulation, parameters);
    warm = !request.cold() && !options.all() && !sweepsAStart(columnOf);
    List<String> offeredNames = new ArrayList<>(formulation.variableNames());
    List<Expr> offered = new ArrayList<>(formulation.variables());
    for (NamedFormulas more : List.of(formulation.objectives(), formulation.defined())) {
      offeredNames.addAll(more.names());
      offered.addAll(more.formulas());
    }
    int[] kept = keptValues(offeredNames, formulation.variableNames().size());
    values = IntStream.of(kept).mapToObj(offered::get).toList();
    variableNames = Names.indexed(IntStream.of(kept).mapToObj(offeredNames::get).toList());
    valueTape = new Tape(values);
    sensitivity =
        request.sensitivities().isEmpty()
            ? null
            : new Sensitivity(formulation, values, request.sensitivities());
    parametric =
        new ParametricProblem(
            box,
            parameters,
            names.size(),
            columnOf,
            values,
            sensitivity == null ? new int[0] : sensitivity.parameters,
            structure.mustBeDefined().formulas(),
            restrictions.formulas(),
            options.accuracy());
    needsVerifier = PointCheck.mayRefute(structure) || mayBeStationary();
    notes = new ArrayList<>(formulation.notes());
    if (mayBeStationary()) {
      notes.add(
          "some player's problem is not known to be convex, so each row is searched for a better"
              + " choice; the column only_stationary tells where there is one, and"
              + " "
              + Control.FIRST_ORDER
              + " skips the search, which is slow");
    }
    checkMethod();
    isBatched =
        options.method().equals("auto")
            && !options.all()
            && options.maxEvaluations() >= LEAST_EVALUATIONS
            && BatchProblem.suits(box)
            && values.stream().noneMatch(Expr::hasCall);
  }

  /** The rows of a chunk on the host's cores. A row's last digits depend on its chunk alone. */
  public int block() {
    return isBatched
        ? rowsIn(CHUNK_NUMBERS, needsVerifier ? LONGEST_VERIFIED_BLOCK : LONGEST_BLOCK)
        : WarmStartSchedule.BLOCK;
  }

  /** The most rows, a power of two, whose numbers fit the given count. */
  int rowsIn(int numbers, int most) {
    int fitting = numbers / (box.size() + width() + names.size());
    return Integer.highestOneBit(Math.max(WarmStartSchedule.BLOCK, Math.min(most, fitting)));
  }

  /** What the user should know about the model, a sentence each. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  public List<String> names() {
    return names;
  }

  public List<String> labels() {
    return labels;
  }

  /** Whether the results repeat a column of the scenarios. */
  boolean shows(String name) {
    return columns.isEmpty()
        || columns.stream().anyMatch(column -> Names.find(column, List.of(name)).length > 0);
  }

  public boolean mayBeStationary() {
    return !firstOrder && PointCheck.mayFlag(structure);
  }

  /** Whether the user has cancelled the sweep, or the calling thread is interrupted. */
  boolean isCancelled() {
    return options.cancelled().getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  public boolean findsAll() {
    return options.all();
  }

  /** Changes with any formula, start or value of the model. */
  public String modelFingerprint() {
    List<Expr> formulas = new ArrayList<>(values);
    for (Unknown u : box.unknowns()) {
      formulas.addAll(
          List.of(u.row(), u.lower(), u.upper(), u.pairLower(), u.pairUpper(), u.start()));
    }
    declaredRestrictions.forEach(restriction -> formulas.add(restriction.holds()));
    double[] unswept = parametric.parameters().clone();
    Arrays.setAll(unswept, k -> parametric.columnOf()[k] < 0 ? unswept[k] : 0);
    Fingerprint fingerprint = new Fingerprint().add(formulas);
    Arrays.stream(unswept).forEach(fingerprint::add);
    return fingerprint.toString();
  }

  /** Changes with any option that bears on the results, other than the hardware. */
  public String optionsFingerprint() {
    return new Fingerprint()
        .add(options.method() + " " + options.merit() + " " + new TreeMap<>(options.settings()))
        .add(options.all() + " " + warm + " " + mayBeStationary() + " " + options.timeLimit())
        .add(options.tolerance())
        .add(options.seed())
        .add(options.maxEvaluations())
        .add(columns + " " + sensitivityNames())
        .toString();
  }

  List<String> variableNames() {
    return variableNames;
  }

  List<String> sensitivityNames() {
    return sensitivity == null ? List.of() : sensitivity.parameterNames();
  }

  /** How many numbers a solution has. */
  int width() {
    return parametric.numbers();
  }

  /** The names of a solution's numbers after its residual. */
  List<String> summaryNames() {
    List<String> all = new ArrayList<>(variableNames);
    for (String parameter : sensitivityNames()) {
      variableNames.forEach(name -> all.add(Sensitivity.heading(name, parameter)));
    }
    return all;
  }

  /** All parameters of a scenario, as a new array. */
  double[] parametersOf(double[] scenario) {
    return parametric.parametersOf(scenario);
  }

  /** All parameters of a scenario. Throws an {@link InputException} if the model forbids them. */
  double[] checked(double[] scenario) {
    for (int column = 0; column < scenario.length; column++) {
      if (Double.isNaN(scenario[column])) {
        throw new InputException("it has no number for " + names.get(column));
      }
    }
    double[] parameters = parametersOf(scenario);
    double[] holds = restrictions.values(new double[0], parameters);
    for (int k = 0; k < holds.length; k++) {
      if (holds[k] != 1) {
        throw new InputException(restrictions.names().get(k));
      }
    }
    return parameters;
  }

  /** Refuses at once a method that would be refused in every row. */
  private void checkMethod() {
    Problem nominal;
    try {
      nominal = new Problem(structure, parametric.parameters());
    } catch (InputException onlyTheRowsStateAProblem) {
      Methods.named(options.method());
      return;
    }
    Methods.choose(options, nominal);
  }

  private int[] columnsByParameter(Formulation formulation, double[] parameters) {
    int[] setBy = new int[parameters.length];
    Arrays.fill(setBy, -1);
    for (int column = 0; column < names.size(); column++) {
      for (int k :
          Names.select(names.get(column), formulation.parameterNames(), "run-time parameter")) {
        if (setBy[k] >= 0) {
          throw new InputException(
              "%s is swept twice, as %s and as %s; drop one"
                  .formatted(
                      formulation.parameterNames().get(k), names.get(setBy[k]), names.get(column)));
        }
        setBy[k] = column;
      }
    }
    for (int k = 0; k < setBy.length; k++) {
      if (setBy[k] < 0 && Double.isNaN(parameters[k])) {
        throw new InputException(
            formulation.parameterNames().get(k) + " has no value; give it one, or sweep it");
      }
    }
    return setBy;
  }

  /**
   * A swept start value turns warm starts off, since they would override it. A start that only
   * follows swept bounds does not.
   */
  private boolean sweepsAStart(int[] setBy) {
    List<Unknown> unknowns = structure.unknowns();
    TopologicalOrder starts = TopologicalOrder.of(unknowns.stream().map(Unknown::start).toList());
    TopologicalOrder bounds =
        TopologicalOrder.of(
            unknowns.stream().flatMap(u -> Stream.of(u.lower(), u.upper())).toList());
    return IntStream.range(0, starts.size())
        .mapToObj(starts::node)
        .anyMatch(
            node ->
                node.op() == Op.PARAMETER && setBy[node.index()] >= 0 && bounds.position(node) < 0);
  }

  private int[] keptValues(List<String> known, int variables) {
    if (columns.isEmpty()) {
      return IntStream.range(0, variables).toArray();
    }
    List<String> offered = Stream.of(known, names, labels).flatMap(List::stream).toList();
    return columns.stream()
        .flatMapToInt(
            name ->
                IntStream.of(Names.select(name, offered, "variable, objective or swept parameter")))
        .filter(k -> k < known.size())
        .distinct()
        .toArray();
  }

  /** Writes the starts into the formulas, so that the model's fingerprint covers them. */
  private static Structure withStarts(Structure own, Map<Integer, Double> starts) {
    if (starts.isEmpty()) {
      return own;
    }
    List<Unknown> unknowns = new ArrayList<>(own.unknowns());
    starts.forEach(
        (i, value) -> unknowns.set(i, withStart(unknowns.get(i), own.graph().constant(value))));
    return own.withUnknowns(unknowns);
  }

  private static Unknown withStart(Unknown u, Expr start) {
    return new Unknown(
        u.name(),
        u.place(),
        u.rowName(),
        u.row(),
        u.lower(),
        u.upper(),
        u.pairLower(),
        u.pairUpper(),
        start);
  }
}
