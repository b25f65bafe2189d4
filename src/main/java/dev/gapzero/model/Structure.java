package dev.gapzero.model;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Derivative;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.expr.Sum;
import dev.gapzero.expr.Tape;
import dev.gapzero.linalg.Pattern;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The formulas of a problem, without values for its parameters. Threads and instances share it, and
 * with it all that is derived from the formulas alone.
 *
 * <p>The unknowns x are the graph's variables 0 to n - 1. The trial point y, which occurs in the
 * bifunction and in the constraints of a quasi-variational inequality, is n to 2n - 1.
 */
@Internal
public final class Structure {
  /** A player, who minimises the cost over the unknowns with the given numbers. */
  public record Player(String name, Expr cost, int[] unknowns) {}

  private final Graph graph;
  private final ProblemClass kind;
  private final List<Unknown> unknowns;
  private final List<Constraint> constraints;
  private final Statement.@Nullable Equilibrium equilibrium;
  private final List<Player> players;
  private final List<Expr> map;
  private final Map<Class<?>, Object> derived;

  /** The structure of which this one differs only by {@code starts}, or else itself. */
  private final Structure base;

  /** By unknown, the starts that replace the formulas in {@link Unknown#start()}. */
  private final Map<Integer, Double> starts;

  Structure(
      Graph graph,
      ProblemClass kind,
      List<Unknown> unknowns,
      List<Constraint> constraints,
      Statement.@Nullable Equilibrium equilibrium,
      List<Player> players) {
    this.graph = graph;
    this.kind = kind;
    this.unknowns = List.copyOf(unknowns);
    this.constraints = List.copyOf(constraints);
    this.equilibrium = equilibrium;
    this.players = List.copyOf(players);
    this.map = unknowns.stream().map(Unknown::row).toList();
    derived = new ConcurrentHashMap<>();
    base = this;
    starts = Map.of();
  }

  private Structure(Structure base, Map<Integer, Double> starts) {
    graph = base.graph;
    kind = base.kind;
    unknowns = base.unknowns;
    constraints = base.constraints;
    equilibrium = base.equilibrium;
    players = base.players;
    map = base.map;
    derived = base.derived;
    this.base = base;
    this.starts = starts;
  }

  public static Structure box(Graph graph, List<Unknown> unknowns) {
    return new Structure(graph, ProblemClass.BOX, unknowns, List.of(), null, List.of());
  }

  /** The same but for the unknowns' ranges or starts. */
  @SuppressWarnings("ReferenceEquality") // An unknown that was replaced has its own start.
  public Structure withUnknowns(List<Unknown> others) {
    Map<Integer, Double> kept = new HashMap<>(starts);
    kept.keySet().removeIf(i -> others.get(i) != unknowns.get(i));
    return new Structure(graph, kind, others, constraints, equilibrium, players).withStarts(kept);
  }

  /**
   * The same, with numbers for some unknowns' starts, which {@link Problem#start()} then gives. It
   * adds nothing to the graph, and shares all that is derived from the formulas.
   */
  public Structure withStarts(Map<Integer, Double> byUnknown) {
    if (byUnknown.isEmpty()) {
      return this;
    }
    Map<Integer, Double> all = new HashMap<>(starts);
    all.putAll(byUnknown);
    return new Structure(base, all);
  }

  /** By unknown, the numbers that {@link #withStarts} has put in place of the start formulas. */
  public Map<Integer, Double> starts() {
    return Collections.unmodifiableMap(starts);
  }

  /** A structure whose first unknowns are this one's, with their starts. */
  Structure passStartsTo(Structure extended) {
    return extended == base ? this : starts.isEmpty() ? extended : new Structure(extended, starts);
  }

  public Graph graph() {
    return graph;
  }

  public ProblemClass kind() {
    return kind;
  }

  public int size() {
    return unknowns.size();
  }

  public List<Unknown> unknowns() {
    return unknowns;
  }

  /** F. For an equilibrium problem it is the gradient of f(x, ·) at y = x. */
  public List<Expr> map() {
    return map;
  }

  /**
   * What the feasible set demands beyond the bounds. In a moving set they are functions of y too.
   */
  public List<Constraint> constraints() {
    return constraints;
  }

  public @Nullable Expr bifunction() {
    return equilibrium == null ? null : equilibrium.bifunction();
  }

  /** The bifunction with its name and place. */
  public Statement.@Nullable Equilibrium equilibrium() {
    return equilibrium;
  }

  /** What must be at least zero for all feasible y: the bifunction, or else ⟨F(x), y - x⟩. */
  public Expr inequality() {
    return equilibrium == null ? timesStep(map) : equilibrium.bifunction();
  }

  /** ⟨v, y - x⟩. */
  public Expr timesStep(List<Expr> v) {
    Sum sum = graph.sum();
    for (int i = 0; i < size(); i++) {
      sum.add(v.get(i).times(graph.variable(size() + i).minus(graph.variable(i))));
    }
    return sum.build();
  }

  public List<Player> players() {
    return players;
  }

  /**
   * Formulas in x that must be finite at a solution, though no row need show it: the players' costs
   * and f(x, x). The derivative of log(x) is finite at x = -1, for example. A KKT form and a lifted
   * problem do not carry them.
   */
  public NamedFormulas mustBeDefined() {
    return derived(MustBeDefined.class, Structure::collectObjectives).formulas;
  }

  private MustBeDefined collectObjectives() {
    List<String> names = new ArrayList<>();
    List<Expr> formulas = new ArrayList<>();
    for (Player player : players) {
      names.add(player.name());
      formulas.add(player.cost());
    }
    if (equilibrium != null) {
      names.add(equilibrium.name());
      formulas.addAll(KktForm.onDiagonal(List.of(equilibrium.bifunction()), size()));
    }
    return new MustBeDefined(new NamedFormulas(names, formulas));
  }

  /**
   * The same formulas on a box: these unknowns, then one multiplier for each constraint, and then
   * the weights that choose a subgradient at each convex kink of an objective or a constraint. So
   * it may be larger than this even where there are no constraints.
   */
  public Structure kktForm() {
    return kind == ProblemClass.BOX && players.isEmpty()
        ? this
        : passStartsTo(KktForm.of(this).box());
  }

  /** Its pattern is cheap. Its entries as formulas are made on demand, and cost far more. */
  public Jacobian jacobian() {
    return derivative().jacobian();
  }

  /** Where the Jacobian's entries are. */
  public Pattern pattern() {
    return derived(
        Pattern.class, s -> new Pattern(s.jacobian().rowStart(), s.jacobian().columns()));
  }

  /** Whether F is affine in the unknowns. */
  public boolean isAffine() {
    return derived(MapIsAffine.class, s -> new MapIsAffine(Jacobian.isAffine(s.map))).holds;
  }

  private Derivative derivative() {
    return derived(Derivative.class, s -> Derivative.of(s.map, s.mapTape(), s.size()));
  }

  public Tape mapTape() {
    return derived(MapTape.class, s -> new MapTape(new Tape(s.map))).tape;
  }

  /** Gives the entries of {@link #jacobian()}, in its order, to an interpreter only. */
  public Tape jacobianTape() {
    return derivative().tape();
  }

  /** Lower, upper, pair lower, pair upper and start for each unknown in turn, as a new array. */
  double[] ranges(double[] parameters) {
    Ranges ranges = derived(Ranges.class, Structure::compileRanges);
    double[] values = ranges.constants.clone();
    double[] computed = new Interpreter(ranges.tape, parameters).evaluate(new double[0]);
    for (int k = 0; k < computed.length; k++) {
      values[ranges.places[k]] = computed[k];
    }
    return values;
  }

  /**
   * Makes an immutable value from the formulas at its first use, and keeps it under its type. Two
   * threads may both make it; they get the same one back.
   */
  public <T> T derived(Class<T> type, Function<Structure, T> make) {
    Object known = derived.get(type);
    if (known == null) {
      T made = make.apply(base);
      known = derived.putIfAbsent(type, made);
      if (known == null) {
        return made;
      }
    }
    return type.cast(known);
  }

  private Ranges compileRanges() {
    double[] constants = new double[5 * size()];
    List<Expr> formulas = new ArrayList<>();
    IntStream.Builder places = IntStream.builder();
    int at = 0;
    for (Unknown u : unknowns) {
      for (Expr end : new Expr[] {u.lower(), u.upper(), u.pairLower(), u.pairUpper(), u.start()}) {
        if (!end.isConstant()) {
          formulas.add(end);
          places.add(at);
        }
        constants[at++] = end.value();
      }
    }
    return new Ranges(constants, places.build().toArray(), new Tape(formulas));
  }

  private record MustBeDefined(NamedFormulas formulas) {}

  private record MapTape(Tape tape) {}

  private record MapIsAffine(boolean holds) {}

  /** The tape gives the values that depend on parameters, which go to those places. */
  private record Ranges(double[] constants, int[] places, Tape tape) {}
}
