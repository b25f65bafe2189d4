package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.Place;
import java.util.function.Consumer;

/** What the parsers must know of the script that they are reading. */
public interface ScriptContext {
  /** Whether the whole script is carried out. If not, only the model of its first solve counts. */
  boolean runsWhole();

  /** Whether the parser has passed a command that holds a {@code solve}. */
  boolean isPastSolve();

  /** Hands the text of a file that is included at a place to a parser. */
  void open(String name, Place place, Consumer<Lexer> parser);
}
