package dev.gapzero.method.enumeration.assumptions;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.Substitution;
import dev.gapzero.expr.TopologicalOrder;
import dev.gapzero.expr.interval.Images;
import dev.gapzero.expr.interval.Interval;
import dev.gapzero.expr.interval.IntervalEvaluator;
import dev.gapzero.expr.interval.IntervalTape;
import dev.gapzero.expr.interval.Propagator;
import dev.gapzero.model.Constraint;
import dev.gapzero.model.ConstraintRows;
import dev.gapzero.model.Problem;
import dev.gapzero.model.ProblemClass;
import dev.gapzero.model.Structure;
import dev.gapzero.solve.Findings.Region;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where an objective, a bifunction or a constraint has no derivative. First-order conditions miss
 * the solutions there, such as the minimum of |x|, so a search of them settles nothing about those
 * places. The KKT form has subgradients for an objective's abs, min and max, which are therefore no
 * kinks here unless they stand in a branch.
 */
public final class Kinks {
  private static final Set<Op> EXTREMES = Set.of(Op.ABS, Op.MIN, Op.MAX);

  private final Problem problem;
  private final Structure structure;

  /** Formulas, one of which is zero at each kink. */
  private final Set<Expr> switches = new LinkedHashSet<>();

  private Kinks(Problem problem) {
    this.problem = problem;
    structure = problem.structure();
  }

  /** Boxes that hold all feasible kinks, in the problem's own unknowns. */
  public static List<Region> of(Problem problem) {
    Kinks kinks = new Kinks(problem);
    Structure structure = problem.structure();
    int n = problem.size();
    for (Structure.Player player : structure.players()) {
      kinks.collect(
          player.cost(), j -> IntStream.of(player.unknowns()).anyMatch(own -> own == j), true);
    }
    if (structure.bifunction() != null) {
      kinks.collect(structure.bifunction(), j -> j >= n, true);
    }
    for (Constraint constraint : structure.constraints()) {
      kinks.collect(
          constraint.body(), j -> j >= n || structure.kind() != ProblemClass.QUASI, false);
    }
    return kinks.switches.isEmpty() ? List.of() : kinks.enclose();
  }

  private void collect(Expr formula, IntPredicate differentiatedBy, boolean hasSubgradients) {
    TopologicalOrder order = TopologicalOrder.of(List.of(formula));
    boolean[] inBranch = inBranches(order);
    boolean[] depends = new boolean[order.size()];
    boolean[] mayBeInfinite = new boolean[order.size()];
    List<Expr> poles = new ArrayList<>();
    boolean absorbed = false;
    for (int position = 0; position < depends.length; position++) {
      Expr node = order.node(position);
      depends[position] = node.op() == Op.VARIABLE && differentiatedBy.test(node.index());
      for (int k = 0; k < node.arity(); k++) {
        int operand = order.position(node.operand(k));
        depends[position] |= depends[operand];
        mayBeInfinite[position] |= mayBeInfinite[operand];
        absorbed |= mayBeInfinite[operand] && absorbs(node, k);
      }
      boolean covered = hasSubgradients && !inBranch[position] && EXTREMES.contains(node.op());
      Expr zeroAtKink = depends[position] && node.arity() > 0 && !covered ? switchOf(node) : null;
      if (zeroAtKink != null) {
        switches.add(zeroAtKink);
      }
      Expr zeroAtPole = depends[position] ? poleOf(node) : null;
      if (zeroAtPole != null) {
        poles.add(zeroAtPole);
        mayBeInfinite[position] = true;
      }
    }
    if (absorbed) {
      switches.addAll(poles);
    }
  }

  private static boolean[] inBranches(TopologicalOrder order) {
    boolean[] inBranch = new boolean[order.size()];
    for (int position = inBranch.length - 1; position >= 0; position--) {
      Expr node = order.node(position);
      boolean branches = inBranch[position] || node.op() == Op.SELECT || node.op() == Op.OR_ELSE;
      for (int k = 0; branches && k < node.arity(); k++) {
        inBranch[order.position(node.operand(k))] = true;
      }
    }
    return inBranch;
  }

  private @Nullable Expr poleOf(Expr node) {
    return switch (node.op()) {
      case DIV -> node.operand(1).hasVariable() ? node.operand(1) : null;

      case POW -> range(node.operand(1)).lower() < 0 ? node.operand(0) : null;
      default -> endsAtPole(node.op()) ? slack(node) : null;
    };
  }

  private static boolean endsAtPole(Op op) {
    return op.hasPoleAt(op.domain().lower()) || op.hasPoleAt(op.domain().upper());
  }

  /** A formula that is zero at the ends of a function's domain, if that has any. */
  private static @Nullable Expr slack(Expr node) {
    return node.arity() == 1 ? node.op().domainSlack(node.operand(0)).orElse(null) : null;
  }

  /** Whether an infinite operand gives a value, and no derivative, as 1 / (1 + 1/x) has at 0. */
  private boolean absorbs(Expr node, int operand) {
    return switch (node.op()) {
      case DIV -> operand == 1;
      case POW -> operand == 1 || !(range(node.operand(1)).lower() > 0);
      case ATAN2, MIN, MAX -> true;
      default -> Images.isFiniteAtInfinity(node.op());
    };
  }

  /** A fractional power is steep at zero, or else its domain ends there, like a further bound. */
  private boolean isRough(Expr power) {
    Interval exponent = range(power.operand(1));
    boolean whole = exponent.isPoint() && exponent.lower() == Math.rint(exponent.lower());
    return !whole
        && exponent.upper() > 0
        && (exponent.lower() < 1 || range(power.operand(0)).lower() < 0);
  }

  /** Over the bounds, which hold for the trial point too. */
  private Interval range(Expr formula) {
    int n = problem.size();
    IntervalEvaluator box =
        new IntervalEvaluator(new IntervalTape(List.of(formula), 2 * n), problem.parameters());
    box.evaluate(
        IntStream.range(0, 2 * n).mapToDouble(j -> problem.lower()[j % n]).toArray(),
        IntStream.range(0, 2 * n).mapToDouble(j -> problem.upper()[j % n]).toArray());
    return box.range(0);
  }

  private @Nullable Expr switchOf(Expr node) {
    Expr a = node.operand(0);
    Expr b = node.operand(node.arity() - 1);
    return switch (node.op()) {
      case ABS, ATAN2 -> a;
      case MIN, MAX, LESS, LESS_EQUAL, EQUAL -> a.minus(b);

      case SELECT -> a.op().compares() || !a.hasVariable() ? null : a;
      case FLOOR, MOD, OR_ELSE -> node.graph().constant(0);
      case POW -> isRough(node) ? a : null;
      default -> endsAtPole(node.op()) ? null : slack(node);
    };
  }

  private List<Region> enclose() {
    Graph graph = structure.graph();
    int n = problem.size();
    List<Expr> formulas = new ArrayList<>(ConstraintRows.of(structure).bodies());
    int constraints = formulas.size();
    formulas.addAll(
        Substitution.apply(
            List.copyOf(switches),
            graph,
            leaf -> leaf.op() == Op.VARIABLE ? graph.variable(leaf.index() % n) : leaf));
    Propagator box = new Propagator(new IntervalTape(formulas, n), problem.parameters());
    List<Region> regions = new ArrayList<>();
    for (int k = constraints; k < formulas.size(); k++) {
      box.start(problem.lower(), problem.upper());
      boolean possible = box.narrow(box.nodeOf(k), 0, 0);
      for (int c = 0; c < constraints; c++) {
        double least = structure.constraints().get(c).isEquality() ? 0 : Double.NEGATIVE_INFINITY;
        possible = possible && box.narrow(box.nodeOf(c), least, 0);
      }
      if (possible && box.propagate()) {
        regions.add(
            new Region(
                IntStream.range(0, n).mapToDouble(box::lower).toArray(),
                IntStream.range(0, n).mapToDouble(box::upper).toArray()));
      }
    }
    return regions;
  }
}
