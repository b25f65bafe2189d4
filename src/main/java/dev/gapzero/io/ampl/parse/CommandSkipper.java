package dev.gapzero.io.ampl.parse;

import dev.gapzero.io.ampl.syntax.Token;
import java.util.Set;

/** Passes over a command without making sense of it, and tells what kind of thing it would do. */
final class CommandSkipper {
  private static final Set<String> CHANGING =
      words("let fix unfix drop restore objective problem read load call solution");
  private static final Set<String> STARTING_ANEW = words("reset update redeclare delete purge");
  private static final Set<String> HARMLESS =
      words(
          "solve option options display _display csvdisplay print printf expand solexpand show"
              + " xref write close shell cd remove suffix environ table unload break continue quit exit");
  private static final Set<String> BLOCKS = words("for if repeat");
  private static final Set<String> FILES = words("include commands model data");

  private final Lexer lexer;
  private final NestingDepth nesting;
  private boolean solves;
  private boolean changes;

  CommandSkipper(Lexer lexer, Scope scope) {
    this.lexer = lexer;
    nesting = scope.nesting;
  }

  private static Set<String> words(String list) {
    return Set.of(list.split(" ", -1));
  }

  static boolean isCommand(String word) {
    return CHANGING.contains(word) || startsAnew(word) || isHarmless(word) || BLOCKS.contains(word);
  }

  static boolean isHarmless(String word) {
    return HARMLESS.contains(word);
  }

  static boolean readsFile(String word) {
    return FILES.contains(word);
  }

  static boolean startsAnew(String word) {
    return STARTING_ANEW.contains(word);
  }

  CommandEffect skip() {
    solves = false;
    changes = false;
    command();
    return new CommandEffect(solves, changes);
  }

  private void command() {
    Token keyword = lexer.peek();
    nesting.open(keyword.place());
    if (lexer.accept("{")) {
      while (!lexer.accept("}")) {
        command();
      }
    } else if (lexer.accept("for")) {
      skipTo("{");
      lexer.skipPart();
      command();
    } else if (lexer.accept("if")) {
      skipTo("then");
      lexer.next();
      command();
      skipElse();
    } else if (lexer.accept("repeat")) {
      skipTo("{");
      command();
      if (lexer.at("while") || lexer.at("until")) {
        skipToEnd();
      }
    } else if (!lexer.accept(";")) {
      simple();
    }
    nesting.close();
  }

  private void simple() {
    String word = lexer.name("a command").text();
    boolean harmless =
        isHarmless(word) || word.equals("check") || (word.equals("reset") && lexer.at("options"));
    // A file that a block reads may hold a solve.
    solves |= word.equals("solve") || (readsFile(word) && !word.equals("data"));
    changes |= !harmless;
    if (FILES.contains(word) && !lexer.at(";") && !lexer.at("(")) {
      lexer.fileName();
    } else {
      skipToEnd();
    }
  }

  private void skipElse() {
    Token after = lexer.peek();
    lexer.accept(";");
    if (lexer.accept("else")) {
      command();
    } else {
      lexer.rewind(after);
    }
  }

  /** The last command of a block or a file needs no semicolon. */
  private void skipToEnd() {
    while (!lexer.accept(";") && !lexer.at("}") && !lexer.peek().isEnd()) {
      lexer.skipPart();
    }
  }

  private void skipTo(String spelling) {
    while (!lexer.at(spelling)) {
      if (lexer.at(";") || lexer.peek().isEnd()) {
        throw lexer.expected("'" + spelling + "'");
      }
      lexer.skipPart();
    }
  }
}
