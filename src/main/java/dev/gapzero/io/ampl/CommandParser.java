package dev.gapzero.io.ampl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.RowForm.VariableSlice;
import dev.gapzero.io.ampl.Syntax.Indexing;
import dev.gapzero.io.ampl.Syntax.Scalar;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses commands, and the blocks around them, into actions. */
final class CommandParser {
  /** How a command ends. */
  enum Flow {
    NEXT,
    CONTINUE,
    BREAK,
    /** No further command is to run. */
    STOP
  }

  interface Command {
    Flow run(Frame frame);
  }

  final ExpressionParser expressions;
  private final Lexer lexer;
  private final Sources sources;
  private final Workspace workspace;
  private final Execution execution;
  private final ResultParser results;
  private final RowParser rows;
  private final CommandSkipper skimmer;
  private final Changes changes;

  /** The names of the loops around the command that is being parsed, the innermost first. */
  private final Deque<LoopName> loops;

  CommandParser(Lexer lexer, Sources sources, Workspace workspace) {
    this(lexer, sources, workspace, new ArrayDeque<>());
  }

  private CommandParser(Lexer lexer, Sources sources, Workspace workspace, Deque<LoopName> loops) {
    this.lexer = lexer;
    this.sources = sources;
    this.workspace = workspace;
    this.loops = loops;
    execution = sources.execution;
    expressions = new ExpressionParser(lexer, workspace);
    results = new ResultParser(lexer, workspace.scope, expressions, execution);
    expressions.operands().extendWith(results);
    rows = new RowParser(lexer, workspace.scope, expressions);
    skimmer = new CommandSkipper(lexer, workspace);
    changes = new Changes(workspace, execution.solves);
  }

  /** Where only the first solve counts, a mistake after it matters only if it is reached. */
  Command command() {
    Token keyword = lexer.peek();
    Scope.Nesting mark = workspace.scope.mark();
    boolean outer = results.inCommand(true);
    int depth = loops.size();
    try {
      return parse(lexer.next());
    } catch (InputException mistake) {
      if (execution.runsWhole() || !execution.isPastSolve()) {
        throw mistake;
      }
      lexer.rewind(keyword);
      skimmer.skip();
      return frame -> {
        throw mistake;
      };
    } finally {
      while (loops.size() > depth) {
        loops.pop();
      }
      results.inCommand(outer);
      workspace.scope.release(mark);
    }
  }

  private Command parse(Token keyword) {
    return switch (keyword.text()) {
      case ";" -> frame -> Flow.NEXT;
      case "{" -> block();
      case "for" -> loop();
      case "if" -> choice();
      case "repeat" -> repetition(keyword.place());
      case "break" -> ended(jump(keyword, Flow.BREAK));
      case "continue" -> ended(jump(keyword, Flow.CONTINUE));
      case "let", "fix", "unfix", "drop", "restore", "objective" -> ended(change(keyword));
      case "include", "commands", "model", "data" -> file(keyword);
      case "option", "options" -> ended(option(keyword));
      case "solve" -> ended(solve(keyword));
      case "quit", "exit" -> {
        lexer.rewind(keyword);
        skimmer.skip();
        yield frame -> Flow.STOP;
      }
      default -> execution.runsWhole() ? ofWholeRun(keyword) : passedOver(keyword);
    };
  }

  /** The commands that are carried out only when the whole script is. */
  private Command ofWholeRun(Token keyword) {
    return switch (keyword.text()) {
      case "display", "print", "printf" ->
          ended(
              new OutputParser(lexer, workspace, expressions, results, execution).command(keyword));
      case "reset", "update" -> ended(reset(keyword));
      case "check" -> lexer.at(";") ? passedOver(keyword) : check(keyword.place());
      default -> passedOver(keyword);
    };
  }

  private Command ended(Command command) {
    if (!lexer.at("}") && !lexer.peek().isEnd()) {
      lexer.expect(";", "to end the command");
    }
    return command;
  }

  private boolean atEnd() {
    return lexer.at(";") || lexer.at("}") || lexer.peek().isEnd();
  }

  private Command passedOver(Token keyword) {
    lexer.rewind(keyword);
    if (skimmer.skip().changes()) {
      throw notFollowed(keyword);
    }
    return frame -> {
      workspace.notes.passOver(keyword);
      return Flow.NEXT;
    };
  }

  static InputException notFollowed(Token keyword) {
    return new InputException(
        keyword.place(),
        keyword.shown()
            + " may change the model in a way that gapzero does not follow here; use data"
            + " statements, let, fix and drop, or let AMPL run the script with gapzero as its"
            + " solver");
  }

  private Command solve(Token keyword) {
    if (!atEnd() && !lexer.at(">")) {
      throw new InputException(
          lexer.peek().place(), "named problems are not supported; use fix and drop, then solve;");
    }
    while (!atEnd()) {
      lexer.skipPart(); // where the solver's messages go
    }
    return frame -> execution.solve(keyword);
  }

  /** {@code option name value, …}. A value is words, strings and expressions in brackets. */
  private Command option(Token keyword) {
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
    return frame -> {
      values.forEach(
          (name, parts) -> {
            StringBuilder text = new StringBuilder();
            parts.forEach(part -> text.append(Tuple.text(Printing.value(part, workspace, frame))));
            workspace.effort.store(text.length(), keyword.place());
            execution.options.put(name, text.toString());
          });
      if (!execution.runsWhole()) {
        workspace.notes.passOver(keyword);
      }
      return Flow.NEXT;
    };
  }

  private Scalar optionPart() {
    if (lexer.at("(") || lexer.at("$")) {
      return ExpressionParser.scalar(expressions.operands().operand());
    }
    Token word = lexer.next();
    return new Syntax.Literal(word.place(), word.text());
  }

  /** As in AMPL, {@code include} puts the text in place, and the others read when they are run. */
  private Command file(Token keyword) {
    Place place = keyword.place();
    if (keyword.is("include") && !lexer.at("(")) {
      List<Command> body = new ArrayList<>();
      sources.open(
          lexer.fileName(),
          place,
          inner -> {
            CommandParser parser = new CommandParser(inner, sources, workspace, loops);
            while (!inner.peek().isEnd()) {
              Token start = inner.peek();
              parser.skimmer.skip(); // which holds the nesting to its limit
              inner.rewind(start);
              body.add(parser.command());
            }
          });
      lexer.accept(";");
      return sequence(body);
    }
    if (lexer.at(";")) {
      throw notFollowed(keyword);
    }
    Scalar name =
        lexer.at("(")
            ? ExpressionParser.scalar(expressions.operands().operand())
            : new Syntax.Literal(place, lexer.fileName());
    lexer.accept(";");
    return frame ->
        sources.includeNow(
            Tuple.text(Printing.value(name, workspace, frame)), keyword.is("data"), place);
  }

  private Command reset(Token keyword) {
    if (keyword.is("reset") && lexer.accept("options")) {
      return action(execution.options::clear);
    }
    if (keyword.is("reset") && atEnd()) {
      return action(changes::forgetModel);
    }
    lexer.expect("data", "after " + keyword.text());
    List<Entity> named = new ArrayList<>();
    while (!atEnd()) {
      named.add(workspace.scope.entity(lexer.name("the name of a set or a parameter")));
      lexer.accept(",");
    }
    return action(
        () ->
            changes.reopenData(
                named.isEmpty() ? workspace.scope.entities() : named, keyword.is("update")));
  }

  private Command check(Place place) {
    Entity.Assertion check =
        new DeclarationParser(lexer, workspace.scope, expressions).check(place);
    return frame -> {
      for (Cursor cursor = workspace.over(check.indexing(), frame); cursor.next(); ) {
        if (!workspace.scalars.holds(check.condition(), frame)) {
          throw new InputException(
              place, cursor.key().after("the check") + " fails, so the script stops here");
        }
      }
      return Flow.NEXT;
    };
  }

  private static Command action(Runnable action) {
    return frame -> {
      action.run();
      return Flow.NEXT;
    };
  }

  private Command change(Token keyword) {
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
    if (entity instanceof Entity.Valued<?> valued) {
      valued.requireAssignable(target.place());
      if (keyword.is("let") || lexer.at(":=")) {
        lexer.expect(":=", "and the new value");
        value = entity instanceof Entity.Set ? expressions.set() : expressions.condition();
      }
    }
    if (entity instanceof Entity.Set set && value instanceof Syntax.SetOf members) {
      ExpressionParser.requireDimension(members, set.dimension, members.place());
    }
    Syntax assigned = value;
    return frame -> {
      changes.apply(keyword.text(), target, assigned, frame);
      return Flow.NEXT;
    };
  }

  private Command block() {
    List<Command> body = new ArrayList<>();
    while (!lexer.accept("}")) {
      body.add(command());
    }
    return sequence(body);
  }

  private Command sequence(List<Command> body) {
    return frame -> {
      Flow flow = Flow.NEXT;
      for (int k = 0; k < body.size() && flow == Flow.NEXT; k++) {
        flow = body.get(k).run(frame);
      }
      return flow;
    };
  }

  /** A loop's name, which may be empty, and whether a running jump is aimed at it. */
  private static final class LoopName {
    final String name;
    boolean isTarget;

    LoopName(String name) {
      this.name = name;
    }
  }

  private LoopName openLoop() {
    boolean named = lexer.peek().isName() && !lexer.at("while") && !lexer.at("until");
    loops.push(new LoopName(named ? lexer.next().text() : ""));
    return loops.getFirst();
  }

  private Command jump(Token keyword, Flow flow) {
    String name = atEnd() ? "" : lexer.name("the name of a loop").text();
    LoopName target =
        loops.stream()
            .filter(loop -> name.isEmpty() || loop.name.equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        keyword.place(),
                        keyword.text()
                            + " stands in no loop"
                            + (name.isEmpty() ? "" : " " + name)));
    return frame -> {
      target.isTarget = true;
      return flow;
    };
  }

  /** Runs one round of a loop. Returns how the loop ends, or null if it goes on. */
  private @Nullable Flow round(LoopName loop, Command body, Frame frame) {
    Flow flow = execution.hasStopped() ? Flow.STOP : body.run(frame);
    if (loop.isTarget) {
      loop.isTarget = false;
      return flow == Flow.BREAK ? Flow.NEXT : null;
    }
    return flow == Flow.NEXT ? null : flow;
  }

  private Command loop() {
    LoopName name = openLoop();
    Indexing over = expressions.indexings().indexing();
    Command body = command();
    return frame -> {
      // The members are listed first, as the body may change the sets.
      Members members = workspace.sets.members(over, frame);
      long pace = 0;
      for (long k = 0; k < members.size(); k++) {
        pace = workspace.effort.round(k, members.size(), pace, over.place());
        frame.set(over.slots(), members.get(k));
        Flow ending = round(name, body, frame);
        if (ending != null) {
          return ending;
        }
      }
      return Flow.NEXT;
    };
  }

  private Command choice() {
    Scalar condition = expressions.condition();
    lexer.expect("then", "after the condition");
    Command then = command();
    if (lexer.at(";") && lexer.peekSecond().is("else")) {
      lexer.next();
    }
    Command otherwise = lexer.accept("else") ? command() : frame -> Flow.NEXT;
    return frame -> (workspace.scalars.holds(condition, frame) ? then : otherwise).run(frame);
  }

  private Command repetition(Place place) {
    LoopName name = openLoop();
    Scalar before = proviso(place);
    if (!lexer.at("{")) {
      throw lexer.expected("'{' and the commands to repeat");
    }
    Command body = command();
    Scalar after = proviso(place);
    return frame -> {
      Scalars scalars = workspace.scalars;
      for (int round = 1; scalars.holds(before, frame); round++) {
        workspace.effort.allow(round, "this loop has", place);
        Flow ending = round(name, body, frame);
        if (ending != null || !scalars.holds(after, frame)) {
          return ending == null ? Flow.NEXT : ending;
        }
      }
      return Flow.NEXT;
    };
  }

  /** The condition on which a {@code repeat} goes on. */
  private Scalar proviso(Place place) {
    if (lexer.accept("until")) {
      return ExpressionParser.not(place, expressions.condition());
    }
    return lexer.accept("while") ? expressions.condition() : new Syntax.Literal(place, 1.0);
  }
}
