package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.ampl.CommandParser.Command;
import dev.gapzero.io.ampl.CommandParser.Flow;
import java.util.List;
import java.util.Set;

/**
 * Goes through one file, a statement at a time. Declarations and data take effect at once, and
 * commands are handed to the {@link Execution}.
 */
final class Script {
  private static final Set<String> DATA = Set.of("set", "param", "var");
  private static final List<String> KEYWORDS =
      List.of(
          ("set param var check subject s.t. minimize maximize map equilibrium data model include"
                  + " let fix unfix drop restore option solve display")
              .split(" ", -1));

  private final Lexer lexer;
  private final Sources sources;
  private final Workspace workspace;
  private final Execution execution;
  private final Scope scope;
  private final DeclarationParser declarations;
  private final RowParser rows;
  private final DataParser data;
  private final CommandParser commands;
  private final CommandSkipper skimmer;
  private boolean inData;

  /** In AMPL a command ends a data section. Here data may go on after it, for declared names. */
  private boolean hadData;

  Script(Lexer lexer, boolean isData, Sources sources, Workspace workspace) {
    this.lexer = lexer;
    this.sources = sources;
    this.workspace = workspace;
    execution = sources.execution;
    scope = workspace.scope;
    inData = isData;
    hadData = isData;
    commands = new CommandParser(lexer, sources, workspace);
    declarations = new DeclarationParser(lexer, scope, commands.expressions);
    rows = new RowParser(lexer, scope, commands.expressions);
    data = new DataParser(lexer, scope, execution);
    skimmer = new CommandSkipper(lexer, workspace);
  }

  void run() {
    while (!execution.hasStopped() && !lexer.peek().isEnd() && statement()) {
      scope.endStatement();
    }
  }

  /** Returns whether the file goes on. */
  private boolean statement() {
    if (lexer.accept(";")) {
      return true;
    }
    Token keyword = lexer.peek();
    if (!keyword.isName()) {
      throw lexer.expected("a statement, such as var, param, set or s.t.");
    }
    Token second = lexer.peekSecond();
    String word = keyword.text();
    if (DATA.contains(word) || (inData && word.endsWith("defaultsym"))) {
      declarationOrData(lexer.next(), second);
    } else if (word.equals("check") && !second.is(";") && !execution.isPastSolve()) {
      workspace.assertions.add(declarations.check(lexer.next().place()));
    } else if (word.equals("check")) {
      execution.submit(commands.command(), () -> workspace.notes.passOver(keyword));
    } else if (isRowWithoutKeyword(word, second)) {
      row("s.t.", keyword);
    } else if (CommandSkipper.readsFile(word)) {
      return file(keyword, second);
    } else if (word.equals("end")) {
      return false;
    } else if (CommandSkipper.isCommand(word)) {
      return command(keyword);
    } else {
      row(lexer.next());
    }
    return true;
  }

  private void declarationOrData(Token keyword, Token name) {
    String word = keyword.text();
    if (inData || (hadData && (name.is(":") || scope.find(name.text()) != null))) {
      lexer.readAsData(true);
      switch (word) {
        case "set" -> data.set();
        case "param", "var" -> data.values();
        default -> data.omissionSign(word.equals("defaultsym"));
      }
      lexer.readAsData(false);
    } else if (word.equals("set")) {
      declarations.set();
    } else if (word.equals("param")) {
      declarations.param();
    } else {
      declarations.variable();
      execution.declared(keyword, scope.entity(name));
    }
  }

  /** No keyword is reserved, so {@code map {i in I}: …} is a constraint named map. */
  private boolean isRowWithoutKeyword(String word, Token second) {
    if (word.startsWith("display") || word.startsWith("print")) {
      return !CommandSkipper.isCommand(word) && (second.is(":") || second.is("{"));
    }
    if (!second.is("{")) {
      boolean described = second.kind() == Token.TokenType.STRING || second.is(":=");
      return second.is(":")
          || (described && !CommandSkipper.isCommand(word) && !CommandSkipper.readsFile(word));
    }
    Token start = lexer.next();
    lexer.skipPart();
    boolean colon = lexer.at(":");
    lexer.rewind(start);
    return colon || !CommandSkipper.isCommand(word);
  }

  private void row(Token keyword) {
    inData = false;
    switch (keyword.text()) {
      case "subject", "subj" -> lexer.expect("to", "after " + keyword.text());
      case "s.t.", "minimize", "maximize", "map", "equilibrium" -> {}
      case "node", "arc", "function" ->
          throw new InputException(
              keyword.place(),
              keyword.text() + " declarations are not supported; write variables and constraints");
      default -> {
        String hint = Spelling.didYouMean(keyword.text(), KEYWORDS);
        throw new InputException(
            keyword.place(),
            keyword.shown()
                + " starts no statement"
                + (hint.isEmpty() ? "; if it names a constraint, put ':' after it" : hint));
      }
    }
    row(keyword.text(), keyword);
  }

  private void row(String kind, Token keyword) {
    Token name = lexer.peek();
    rows.row(kind);
    execution.declared(keyword, scope.entity(name));
  }

  private boolean file(Token keyword, Token second) {
    if (second.is("(")) {
      return command(keyword);
    }
    lexer.next();
    if (keyword.is("model") || keyword.is("data")) {
      inData = keyword.is("data") && lexer.at(";");
      hadData = inData;
      if (lexer.accept(";")) {
        return true;
      }
    }
    boolean asData = keyword.is("data") || inData;
    String name = lexer.fileName();
    if (execution.isPastSolve() && !asData) {
      execution.submit(
          frame -> sources.includeNow(name, false, keyword.place()),
          () -> workspace.notes.passOverChange(keyword));
    } else {
      sources.include(name, asData, keyword.place());
    }
    return true;
  }

  /** Returns whether the file goes on. */
  private boolean command(Token keyword) {
    inData = false;
    Notes notes = workspace.notes;
    boolean startsAnew = CommandSkipper.startsAnew(keyword.text());
    if (startsAnew && !execution.runsWhole() && execution.isPastSolve()) {
      execution.submit(
          frame -> {
            throw CommandParser.notFollowed(keyword);
          },
          () -> notes.passOverRest(keyword.place()));
      return false;
    }
    CommandSkipper.Effect effect = skimmer.skip();
    if (keyword.is("reset") && scope.entities().isEmpty()) {
      if (!execution.runsWhole()) {
        notes.passOver(keyword);
      }
      return true;
    }
    lexer.rewind(keyword);
    if (effect.solves()) {
      execution.approachSolve();
    } else if (startsAnew) {
      execution.catchUp();
    }
    Runnable passOver =
        () ->
            (effect.changes() ? notes.changes : notes.harmless)
                .add(keyword.place(), keyword.text());
    Command command = commands.command();
    execution.submit(
        frame -> {
          Flow flow = command.run(frame);
          if (flow == Flow.STOP && effect.changes() && !execution.runsWhole()) {
            passOver.run(); // the rest of the block
          }
          return flow;
        },
        passOver);
    return !keyword.is("quit") && !keyword.is("exit");
  }
}
