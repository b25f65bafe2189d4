package dev.gapzero.io.ampl.eval;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Graph;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Tuple;
import dev.gapzero.io.format.Limits;
import dev.gapzero.model.Declarations;
import org.jspecify.annotations.Nullable;

/**
 * One expansion of a model into a graph, through which its mutually recursive evaluators reach one
 * another.
 */
public final class Workspace {
  private static final int ENTRIES_BETWEEN_CHECKS = 1024;

  final Declarations declarations = new Declarations();
  public final Graph graph = declarations.graph();
  public final ModelState state;
  public final Limits limits;
  final Overrides overrides;
  public final Notes notes = new Notes();

  public final ReadingBudget budget;
  public final Scalars scalars;
  public final Sets sets;
  public final Domains domains;
  public final Parameters parameters;
  final Variables variables;

  /** The memo whose entry is being computed. */
  private @Nullable Memo<?> computing;

  public Workspace(ModelState state, Limits limits, Overrides overrides) {
    this.state = state;
    this.limits = limits;
    this.overrides = overrides;
    budget = new ReadingBudget(limits, graph);
    scalars = new Scalars(this, budget);
    sets = new Sets(this);
    domains = new Domains(this);
    parameters = new Parameters(this, overrides);
    variables = new Variables(this);
  }

  public Cursor over(Indexing indexing, Frame frame) {
    return new Cursor(this, indexing, frame, null);
  }

  /**
   * A cursor over members that will be stored, and so are limited in number.
   *
   * @param subject starts the refusal, as in "x has"
   */
  public Cursor entries(Indexing indexing, Frame frame, String subject) {
    return new Cursor(this, indexing, frame, subject);
  }

  /** A remembered entry, if there is one. Whatever is being computed now depends on the memo. */
  <T> @Nullable T recall(Memo<T> memo, Tuple key) {
    memo.readBy(computing);
    return memo.get(key);
  }

  /** Starts to compute an entry, and returns what {@link #finish} needs. */
  @Nullable Memo<?> begin(Entity entity, Memo<?> memo, Tuple key, Place place) {
    if (!memo.begin(key)) {
      throw new InputException(
          place,
          key.after(entity.name)
              + " is defined in terms of itself; break the circle, with an equation if it is meant"
              + " to be solved for");
    }
    if (memo.size() % ENTRIES_BETWEEN_CHECKS == 0) {
      budget.allow(memo.size(), entity.name + " has", entity.place);
    }
    budget.store(1, place);
    return begin(memo);
  }

  @Nullable Memo<?> begin(Memo<?> memo) {
    Memo<?> outer = computing;
    computing = memo;
    return outer;
  }

  <T> T finish(Memo<T> memo, Tuple key, T value, @Nullable Memo<?> outer) {
    memo.put(key, value);
    computing = outer;
    return value;
  }
}
