package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.io.ampl.syntax.DataListener;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.List;
import java.util.Set;

/** Parses one file, a statement at a time. Declarations enter the symbol table at once. */
public final class StatementParser {
  private static final Set<String> DATA = Set.of("set", "param", "var");

  private static final List<String> KEYWORDS =
      List.of(
          ("set param var check subject s.t. minimize maximize map equilibrium data model include"
                  + " let fix unfix drop restore option solve display")
              .split(" ", -1));

  private static final ParsedStatement HANDLED = new ParsedStatement.Handled();

  private final Lexer lexer;
  private final Scope scope;
  private final ScriptContext script;
  private final DeclarationParser declarations;
  private final RowParser rows;
  private final DataParser data;
  private final CommandParser commands;
  private final CommandSkipper skipper;
  private boolean inData;

  /** In AMPL a command ends a data section. Here data may go on after it, for declared names. */
  private boolean hadData;

  public StatementParser(
      Lexer lexer, boolean isData, Scope scope, ScriptContext script, DataListener listener) {
    this.lexer = lexer;
    this.scope = scope;
    this.script = script;
    inData = isData;
    hadData = isData;
    commands = new CommandParser(lexer, script, scope);
    declarations = new DeclarationParser(lexer, scope, commands.expressions);
    rows = new RowParser(lexer, scope, commands.expressions);
    data = new DataParser(lexer, scope, listener);
    skipper = new CommandSkipper(lexer, scope);
  }

  public ParsedStatement next() {
    scope.beginStatement();
    if (lexer.accept(";")) {
      return HANDLED;
    }
    Token keyword = lexer.peek();
    if (keyword.isEnd()) {
      return new ParsedStatement.EndOfFile();
    }
    if (!keyword.isName()) {
      throw lexer.expected("a statement, such as var, param, set or s.t.");
    }
    Token second = lexer.peekSecond();
    String word = keyword.text();
    if (DATA.contains(word) || (inData && word.endsWith("defaultsym"))) {
      return declarationOrData(lexer.next(), second);
    } else if (word.equals("check")) {
      return second.is(";") || script.isPastSolve()
          ? new ParsedStatement.CheckCommanded(keyword, commands.command())
          : new ParsedStatement.CheckDeclared(declarations.check(lexer.next().place()));
    } else if (isRowWithoutKeyword(word, second)) {
      return new ParsedStatement.Declared(keyword, rows.row("s.t."));
    } else if (CommandSkipper.readsFile(word) && !second.is("(")) {
      return file(lexer.next());
    } else if (word.equals("end")) {
      return new ParsedStatement.EndOfFile();
    } else if (CommandSkipper.isCommand(word) || CommandSkipper.readsFile(word)) {
      inData = false;
      return new ParsedStatement.CommandAhead(keyword, CommandSkipper.startsAnew(word));
    }
    return row(lexer.next());
  }

  /** Passes over the command that is ahead, and tells what it would do. */
  public CommandEffect skipCommand() {
    return skipper.skip();
  }

  /** Goes back to a command that was passed over, and parses it. */
  public ScriptCommand commandAt(Token keyword) {
    lexer.rewind(keyword);
    return commands.command();
  }

  /** The refusal of a command whose changes to the model cannot be followed. */
  public static ScriptCommand unsupported(Token keyword) {
    return new ScriptCommand.Unparsed(CommandParser.notFollowed(keyword));
  }

  private ParsedStatement declarationOrData(Token keyword, Token name) {
    String word = keyword.text();
    if (inData || (hadData && (name.is(":") || scope.symbols.find(name.text()) != null))) {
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
      return new ParsedStatement.Declared(keyword, declarations.variable());
    }
    return HANDLED;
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

  private ParsedStatement row(Token keyword) {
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
    return new ParsedStatement.Declared(keyword, rows.row(keyword.text()));
  }

  private ParsedStatement file(Token keyword) {
    if (keyword.is("model") || keyword.is("data")) {
      inData = keyword.is("data") && lexer.at(";");
      hadData = inData;
      if (lexer.accept(";")) {
        return HANDLED;
      }
    }
    return new ParsedStatement.FileNamed(keyword, lexer.fileName(), keyword.is("data") || inData);
  }
}
