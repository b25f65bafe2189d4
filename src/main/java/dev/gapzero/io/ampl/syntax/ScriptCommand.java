package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.RowForm.VariableSlice;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A parsed command of a script, or a block of them. */
public sealed interface ScriptCommand {
  ScriptCommand NOTHING = new CommandList(List.of());

  record CommandList(List<ScriptCommand> commands) implements ScriptCommand {}

  record ForLoop(Indexing over, ScriptCommand body) implements ScriptCommand {}

  /** It goes on while the conditions before and after its body hold. */
  record RepeatLoop(Place place, Scalar before, ScriptCommand body, Scalar after)
      implements ScriptCommand {}

  record IfThenElse(Scalar condition, ScriptCommand then, ScriptCommand otherwise)
      implements ScriptCommand {}

  /**
   * {@code break} or {@code continue}.
   *
   * @param innerLoops how many loops lie between it and the one that it names
   */
  record LoopJump(boolean isBreak, int innerLoops) implements ScriptCommand {}

  record Quit() implements ScriptCommand {}

  /**
   * {@code let}, {@code fix}, {@code unfix}, {@code drop}, {@code restore} or {@code objective}.
   */
  record EntryChange(String keyword, VariableSlice target, @Nullable Syntax value)
      implements ScriptCommand {}

  record ResetModel() implements ScriptCommand {}

  record ResetOptions() implements ScriptCommand {}

  /**
   * {@code reset data}, or {@code update data}, after which old values stay until new ones come.
   *
   * @param named empty for all entities
   */
  record ResetData(List<Entity> named, boolean keepValues) implements ScriptCommand {}

  /** {@code data}, {@code model} or {@code commands}, which read their file when they are run. */
  record ReadFile(Place place, Scalar name, boolean asData) implements ScriptCommand {}

  /** Each option's value is its parts, joined. */
  record SetOptions(Token keyword, Map<String, List<Scalar>> values) implements ScriptCommand {}

  record SolveModel(Token keyword) implements ScriptCommand {}

  record RunCheck(Entity.Assertion assertion) implements ScriptCommand {}

  /** A command that cannot change the model, and is not carried out. */
  record PassedOver(Token keyword) implements ScriptCommand {}

  /** A command with a mistake in it, which is reported only if the command is reached. */
  record Unparsed(InputException mistake) implements ScriptCommand {}

  /** {@code print} or {@code printf}, repeated over an indexing. */
  record PrintValues(Place place, Indexing over, boolean formatted, List<PrintArgument> arguments)
      implements ScriptCommand {}

  /** One value or several, for each member of an indexing. */
  record PrintArgument(Indexing over, List<Scalar> values) {}

  /** {@code display}, repeated over an indexing. */
  record DisplayItems(Place place, Indexing over, List<DisplayItem> items)
      implements ScriptCommand {}

  /** An output command that names a file. */
  record PrintToFile(Place place) implements ScriptCommand {}

  sealed interface DisplayItem {}

  /** A set or a scalar, for each member of an indexing. */
  record ShownExpression(String title, Indexing over, Syntax value) implements DisplayItem {}

  /**
   * All entries of an entity. The entry's subscripts are the indices of the entity's declaration.
   */
  record ShownEntity(String title, Entity entity, Scalar entry) implements DisplayItem {}

  /** All entries of an indexed set. */
  record ShownSets(Place place, Entity.Set set) implements DisplayItem {}

  /** All entries of a generic name such as {@code _var}. */
  record ShownGeneric(String title, Token name, String suffix) implements DisplayItem {}
}
