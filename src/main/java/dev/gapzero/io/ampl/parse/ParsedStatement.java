package dev.gapzero.io.ampl.parse;

import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Token;

/** What a {@link StatementParser} has found. */
public sealed interface ParsedStatement {
  /** Nothing is left to do: a set or a parameter was declared, or data went to the listener. */
  record Handled() implements ParsedStatement {}

  record EndOfFile() implements ParsedStatement {}

  /** A variable or a row was declared. */
  record Declared(Token keyword, Entity entity) implements ParsedStatement {}

  /** A {@code check} that belongs to the model. */
  record CheckDeclared(Entity.Assertion assertion) implements ParsedStatement {}

  /** A {@code check} that is a command. */
  record CheckCommanded(Token keyword, ScriptCommand command) implements ParsedStatement {}

  /** {@code include}, {@code model}, {@code data} or {@code commands} with a file's name. */
  record FileNamed(Token keyword, String name, boolean asData) implements ParsedStatement {}

  /**
   * A command comes next. It is still unparsed, since files that declare its names may have to be
   * read first.
   *
   * @param startsAnew whether it is {@code reset} or the like, which sets up another solve
   */
  record CommandAhead(Token keyword, boolean startsAnew) implements ParsedStatement {}
}
