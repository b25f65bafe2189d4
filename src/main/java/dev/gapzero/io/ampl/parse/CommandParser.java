package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.RowForm.VariableSlice;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Parses commands, and the blocks around them, into syntax. */
final class CommandParser {

  final ExpressionParser expressions;
  private final Lexer lexer;
  private final ScriptContext script;
  private final Scope scope;
  private final ResultParser results;
  private final RowParser rows;
  private final CommandSkipper skipper;

  /** The names of the loops around the command that is being parsed, the innermost first. */
  private final Deque<String> loops;

  CommandParser(Lexer lexer, ScriptContext script, Scope scope) {
    this(lexer, script, scope, new ArrayDeque<>());
  }

  private CommandParser(Lexer lexer, ScriptContext script, Scope scope, Deque<String> loops) {
    this.lexer = lexer;
    this.script = script;
    this.scope = scope;
    this.loops = loops;

    expressions = new ExpressionParser(lexer, scope);
    results = expressions.operands().results();
    rows = new RowParser(lexer, scope, expressions);
    skipper = new CommandSkipper(lexer, scope);
  }

  /** Where only the first solve counts, a mistake after it matters only if it is reached. */
  ScriptCommand command() {
    Token keyword = lexer.peek();
    Scope.TextMark mark = scope.mark();
    boolean outer = results.inCommand(true);
    int depth = loops.size();
    try {
      return parse(lexer.next());
    } catch (InputException mistake) {
      if (script.runsWhole() || !script.isPastSolve()) {
        throw mistake;
      }
      lexer.rewind(keyword);
      skipper.skip();
      return new ScriptCommand.Unparsed(mistake);
    } finally {
      while (loops.size() > depth) {
        loops.pop();
      }
      results.inCommand(outer);
      scope.release(mark);
    }
  }

  private ScriptCommand parse(Token keyword) {
    return switch (keyword.text()) {
      case ";" -> ScriptCommand.NOTHING;
      case "{" -> block();
      case "for" -> loop();
      case "if" -> choice();
      case "repeat" -> repetition(keyword.place());
      case "break", "continue" -> ended(jump(keyword));
      case "let", "fix", "unfix", "drop", "restore", "objective" -> ended(change(keyword));
      case "include", "commands", "model", "data" -> file(keyword);
      case "option", "options" -> ended(option(keyword));
      case "solve" -> ended(solve(keyword));
      case "quit", "exit" -> {
        lexer.rewind(keyword);
        skipper.skip();
        yield new ScriptCommand.Quit();
      }
      default -> script.runsWhole() ? ofWholeRun(keyword) : passedOver(keyword);
    };
  }

  /** The commands that are carried out only when the whole script is. */
  private ScriptCommand ofWholeRun(Token keyword) {
    return switch (keyword.text()) {
      case "display", "print", "printf" ->
          ended(new OutputParser(lexer, scope, expressions).command(keyword));
      case "reset", "update" -> ended(reset(keyword));
      case "check" ->
          lexer.at(";")
              ? passedOver(keyword)
              : new ScriptCommand.RunCheck(
                  new DeclarationParser(lexer, scope, expressions).check(keyword.place()));
      default -> passedOver(keyword);
    };
  }

  private ScriptCommand ended(ScriptCommand command) {
    if (!lexer.at("}") && !lexer.peek().isEnd()) {
      lexer.expect(";", "to end the command");
    }
    return command;
  }

  private boolean atEnd() {
    return lexer.at(";") || lexer.at("}") || lexer.peek().isEnd();
  }

  private ScriptCommand passedOver(Token keyword) {
    lexer.rewind(keyword);
    if (skipper.skip().changes()) {
      throw notFollowed(keyword);
    }
    return new ScriptCommand.PassedOver(keyword);
  }

  static InputException notFollowed(Token keyword) {
    return new InputException(
        keyword.place(),
        keyword.shown()
            + " may change the model in a way that gapzero does not follow here; use data"
            + " statements, let, fix and drop, or let AMPL run the script with gapzero as its"
            + " solver");
  }

  private ScriptCommand solve(Token keyword) {
    if (!atEnd() && !lexer.at(">")) {
      throw new InputException(
          lexer.peek().place(), "named problems are not supported; use fix and drop, then solve;");
    }
    while (!atEnd()) {
      lexer.skipPart(); // where the solver's messages go
    }
    return new ScriptCommand.SolveModel(keyword);
  }

  /** {@code option name value, …}. A value is words, strings and expressions in brackets. */
  private ScriptCommand option(Token keyword) {
    Map<String, List<Scalar>> values = new LinkedHashMap<>();
    while (!atEnd()) {
      String name = lexer.next().text();
      List<Scalar> parts = new ArrayList<>();
      while (!atEnd() && !lexer.accept(",")) {
        parts.add(optionPart());
      }
      if (!parts.isEmpty()) {
        values.put(name, parts);
      }
    }
    return new ScriptCommand.SetOptions(keyword, values);
  }

  private Scalar optionPart() {
    if (lexer.at("(") || lexer.at("$")) {
      return ExpressionParser.scalar(expressions.operands().operand());
    }
    Token word = lexer.next();
    return new Syntax.Literal(word.place(), word.text());
  }

  /** As in AMPL, {@code include} puts the text in place, and the others read when they are run. */
  private ScriptCommand file(Token keyword) {
    Place place = keyword.place();
    if (keyword.is("include") && !lexer.at("(")) {
      List<ScriptCommand> body = new ArrayList<>();
      script.open(
          lexer.fileName(),
          place,
          inner -> {
            CommandParser parser = new CommandParser(inner, script, scope, loops);
            while (!inner.peek().isEnd()) {
              Token start = inner.peek();
              parser.skipper.skip(); // which holds the nesting to its limit
              inner.rewind(start);
              body.add(parser.command());
            }
          });
      lexer.accept(";");
      return new ScriptCommand.CommandList(body);
    }
    if (lexer.at(";")) {
      throw notFollowed(keyword);
    }
    Scalar name =
        lexer.at("(")
            ? ExpressionParser.scalar(expressions.operands().operand())
            : new Syntax.Literal(place, lexer.fileName());
    lexer.accept(";");
    return new ScriptCommand.ReadFile(place, name, keyword.is("data"));
  }

  private ScriptCommand reset(Token keyword) {
    if (keyword.is("reset") && lexer.accept("options")) {
      return new ScriptCommand.ResetOptions();
    }
    if (keyword.is("reset") && atEnd()) {
      return new ScriptCommand.ResetModel();
    }
    lexer.expect("data", "after " + keyword.text());
    List<Entity> named = new ArrayList<>();
    while (!atEnd()) {
      named.add(scope.entity(lexer.name("the name of a set or a parameter")));
      lexer.accept(",");
    }
    return new ScriptCommand.ResetData(named, keyword.is("update"));
  }

  private ScriptCommand change(Token keyword) {
    VariableSlice target = rows.selection();
    Entity entity = target.entity();
    boolean fits =
        switch (keyword.text()) {
          case "let" -> entity instanceof Entity.Valued;
          case "fix", "unfix" -> entity instanceof Entity.Var;
          default -> entity instanceof Entity.RowEntity;
        };
    if (!fits) {
      throw new InputException(
          target.place(),
          keyword.text()
              + " does not apply to the "
              + entity.kind()
              + " "
              + entity.name
              + "; let changes values, fix variables and drop constraints");
    }
    Syntax value = null;
    if (entity instanceof Entity.Valued valued) {
      valued.requireAssignable(target.place());
      if (keyword.is("let") || lexer.at(":=")) {
        lexer.expect(":=", "and the new value");
        value = entity instanceof Entity.Set ? expressions.set() : expressions.condition();
      }
    }
    if (entity instanceof Entity.Set set && value instanceof Syntax.SetOf members) {
      members.requireDimension(set.dimension, members.place());
    }
    return new ScriptCommand.EntryChange(keyword.text(), target, value);
  }

  private ScriptCommand block() {
    List<ScriptCommand> body = new ArrayList<>();
    while (!lexer.accept("}")) {
      body.add(command());
    }
    return new ScriptCommand.CommandList(body);
  }

  /** A loop without a name has an empty one. */
  private void openLoop() {
    boolean named = lexer.peek().isName() && !lexer.at("while") && !lexer.at("until");
    loops.push(named ? lexer.next().text() : "");
  }

  private ScriptCommand jump(Token keyword) {
    String name = atEnd() ? "" : lexer.name("the name of a loop").text();
    int innerLoops = name.isEmpty() && !loops.isEmpty() ? 0 : List.copyOf(loops).indexOf(name);
    if (innerLoops < 0) {
      throw new InputException(
          keyword.place(),
          keyword.text() + " stands in no loop" + (name.isEmpty() ? "" : " " + name));
    }
    return new ScriptCommand.LoopJump(keyword.is("break"), innerLoops);
  }

  private ScriptCommand loop() {
    openLoop();
    return new ScriptCommand.ForLoop(expressions.indexings().indexing(), command());
  }

  private ScriptCommand choice() {
    Scalar condition = expressions.condition();
    lexer.expect("then", "after the condition");
    ScriptCommand then = command();
    if (lexer.at(";") && lexer.peekSecond().is("else")) {
      lexer.next();
    }
    ScriptCommand otherwise = lexer.accept("else") ? command() : ScriptCommand.NOTHING;
    return new ScriptCommand.IfThenElse(condition, then, otherwise);
  }

  private ScriptCommand repetition(Place place) {
    openLoop();
    Scalar before = loopCondition(place);
    if (!lexer.at("{")) {
      throw lexer.expected("'{' and the commands to repeat");
    }
    ScriptCommand body = command();
    return new ScriptCommand.RepeatLoop(place, before, body, loopCondition(place));
  }

  /** The condition on which a {@code repeat} goes on. */
  private Scalar loopCondition(Place place) {
    if (lexer.accept("until")) {
      return ExpressionParser.not(place, expressions.condition());
    }
    return lexer.accept("while") ? expressions.condition() : new Syntax.Literal(place, 1.0);
  }
}
