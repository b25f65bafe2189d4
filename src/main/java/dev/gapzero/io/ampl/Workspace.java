package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Graph;
import dev.gapzero.io.ampl.Syntax.Indexing;
import dev.gapzero.model.Declarations;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one reading, through which its mutually recursive evaluators reach one another. */
final class Workspace {
  final Declarations declarations = new Declarations();
  final Graph graph = declarations.graph();
  final Scope scope = new Scope();
  final Notes notes = new Notes();
  final List<Entity.Assertion> assertions = new ArrayList<>();
  final List<CommandParser.Command> commands = new ArrayList<>();
  final ReadingBudget effort;
  final Scalars scalars;
  final Sets sets;
  final Domains domains;
  final Parameters parameters;
  final Variables variables;

  /** The memo whose entry is being computed. */
  private @Nullable Memo<?> computing;

  Workspace(Limits limits, Overrides overrides) {
    effort = new ReadingBudget(limits, graph);
    scalars = new Scalars(this, effort);
    sets = new Sets(this);
    domains = new Domains(this);
    parameters = new Parameters(this, overrides);
    variables = new Variables(this);
  }

  Cursor over(Indexing indexing, Frame frame) {
    return new Cursor(this, indexing, frame, null);
  }

  /**
   * A cursor over members that will be stored, and so are limited in number.
   *
   * @param subject starts the refusal, as in "x has"
   */
  Cursor entries(Indexing indexing, Frame frame, String subject) {
    return new Cursor(this, indexing, frame, subject);
  }

  /** A remembered entry, if there is one. Whatever is being computed now depends on the memo. */
  <T> @Nullable T recall(Memo<T> memo, Tuple key) {
    memo.readBy(computing);
    return memo.get(key);
  }

  /** Starts to compute an entry, and returns what {@link #finish} needs. */
  @Nullable Memo<?> begin(Entity.Valued<?> entity, Tuple key, Place place) {
    if (!entity.memo.begin(key)) {
      throw new InputException(
          place,
          key.after(entity.name)
              + " is defined in terms of itself; break the circle, with an equation if it is meant"
              + " to be solved for");
    }
    if (entity.memo.size() % 1024 == 0) {
      effort.allow(entity.memo.size(), entity.name + " has", entity.place);
    }
    effort.store(1, place);
    return begin(entity.memo);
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
