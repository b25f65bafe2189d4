package dev.gapzero.io.ampl;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.CommandParser.Command;
import dev.gapzero.io.ampl.CommandParser.Flow;
import dev.gapzero.io.ampl.Syntax.Comprehension;
import dev.gapzero.io.ampl.Syntax.Indexing;
import dev.gapzero.io.ampl.Syntax.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Parses {@code display}, {@code print} and {@code printf}, after their keywords. */
final class OutputParser {
  /** Adds one item of a {@code display} to its output. */
  private interface Shown extends BiConsumer<Display, Frame> {}

  private final Lexer lexer;
  private final Workspace workspace;
  private final ExpressionParser expressions;
  private final ResultParser results;
  private final Execution execution;

  OutputParser(
      Lexer lexer,
      Workspace workspace,
      ExpressionParser expressions,
      ResultParser results,
      Execution execution) {
    this.lexer = lexer;
    this.workspace = workspace;
    this.expressions = expressions;
    this.results = results;
    this.execution = execution;
  }

  Command command(Token keyword) {
    Place place = keyword.place();
    Indexing over = repetition(keyword);
    Function<Frame, String> text = keyword.is("display") ? display(place) : printing(keyword);
    if (redirection()) {
      return frame -> {
        workspace.notes.add(place, "a script writes no file, so this output is passed over");
        return Flow.NEXT;
      };
    }
    return frame -> {
      for (Cursor cursor = workspace.over(over, frame); cursor.next(); ) {
        execution.print(text.apply(frame));
      }
      return Flow.NEXT;
    };
  }

  /** The indexing over which the whole command is repeated. Only printf may leave out its colon. */
  private Indexing repetition(Token keyword) {
    Token start = lexer.peek();
    if (!start.is("{")) {
      return Indexing.NONE;
    }
    lexer.skipPart();
    boolean repeats = lexer.at(":") || keyword.is("printf");
    lexer.rewind(start);
    Indexing over = repeats ? expressions.indexings().indexing() : Indexing.NONE;
    lexer.accept(":");
    return over;
  }

  /** Takes {@code > file} if it follows, and says whether the output goes to a file. */
  private boolean redirection() {
    if (!lexer.accept(">") && !lexer.accept(">>")) {
      return false;
    }
    if (lexer.at("(")) {
      lexer.skipPart();
      return true;
    }
    return !List.of("-", "/dev/stdout").contains(lexer.fileName());
  }

  private Function<Frame, String> printing(Token keyword) {
    List<Comprehension> arguments =
        keyword.is("print") && lexer.at(";")
            ? List.of()
            : Printing.arguments(lexer, workspace.scope, expressions);
    if (keyword.is("printf")) {
      return frame -> Printing.formatted(arguments, workspace, frame, keyword.place());
    }
    return frame ->
        Printing.values(arguments, workspace, frame).stream()
            .map(value -> value instanceof Double x ? Printf.general(x, 0) : value.toString())
            .collect(Collectors.joining(" ", "", "\n"));
  }

  private Function<Frame, String> display(Place place) {
    List<Shown> items = new ArrayList<>();
    do {
      Scope.Nesting mark = workspace.scope.mark();
      item(items);
      workspace.scope.release(mark);
    } while (lexer.accept(","));
    return frame -> {
      Display display = new Display(execution, place);
      items.forEach(item -> item.accept(display, frame));
      return display.finish();
    };
  }

  private void item(List<Shown> items) {
    Token start = lexer.peek();
    Entity entity =
        workspace.scope.isDummy(start.text()) ? null : workspace.scope.find(start.text());
    if (start.isName()
        && entity != null
        && entity.indexing.dimension() > 0
        && !lexer.peekSecond().is("[")) {
      lexer.next();
      items.add(entity instanceof Entity.Set set ? sets(set, start.place()) : whole(entity, start));
      return;
    }
    if (entity == null && ResultParser.isGeneric(start) && !lexer.peekSecond().is("[")) {
      items.add(generic(lexer.next()));
      return;
    }
    Indexing over = startsIndexedItem() ? expressions.indexings().indexing() : Indexing.NONE;
    boolean bracketed = startsList();
    if (bracketed) {
      lexer.next();
    }
    do {
      Token first = lexer.peek();
      Syntax value =
          expressions.parse(bracketed ? Operator.Precedence.OR : Operator.Precedence.UNION);
      items.add(expression(written(first), over, value));
    } while (bracketed && lexer.accept(","));
    if (bracketed) {
      lexer.expect(")", "to close the list");
    }
  }

  /** Braces are an item's indexing if a value follows them, and else a set. */
  private boolean startsIndexedItem() {
    Token start = lexer.peek();
    if (!start.is("{")) {
      return false;
    }
    lexer.skipPart();
    Token after = lexer.peek();
    lexer.rewind(start);
    return !endsItem(after) && (Operator.of(after) == null || after.is("-"));
  }

  /** Brackets around a whole item hold a list of columns. */
  private boolean startsList() {
    Token start = lexer.peek();
    if (!start.is("(")) {
      return false;
    }
    lexer.skipPart();
    Token after = lexer.peek();
    lexer.rewind(start);
    return endsItem(after);
  }

  private static boolean endsItem(Token token) {
    return token.isEnd() || List.of(",", ";", "}", ">", ">>").stream().anyMatch(token::is);
  }

  private Shown expression(String title, Indexing over, Syntax value) {
    if (value instanceof Syntax.SetOf set) {
      return (display, frame) -> {
        for (Cursor cursor = workspace.over(over, frame); cursor.next(); ) {
          show(display, title, workspace.sets.members(set, frame), set.place());
        }
      };
    }
    Scalar scalar = ExpressionParser.scalar(value);
    return (display, frame) -> {
      Map<Tuple, Object> column = display.column(title, over.dimension());
      for (Cursor cursor = workspace.entries(over, frame, "this list has"); cursor.next(); ) {
        column.put(cursor.key(), Printing.value(scalar, workspace, frame));
      }
    };
  }

  private Shown sets(Entity.Set set, Place place) {
    return (display, frame) -> {
      for (Tuple key : workspace.domains.keys(set)) {
        show(display, key.after(set.name), workspace.sets.entry(set, key, place), place);
      }
    };
  }

  private void show(Display display, String title, Members members, Place place) {
    workspace.effort.allow((double) members.size(), title + " has", place);
    display.set(title, members);
  }

  /** All entries of an entity that have a value. */
  private Shown whole(Entity entity, Token name) {
    String suffix = results.suffix();
    Place place = name.place();
    return (display, frame) -> {
      Map<Tuple, Object> column =
          display.column(title(entity.name, suffix), entity.indexing.dimension());
      for (Tuple key : workspace.domains.keys(entity)) {
        if (!(entity instanceof Entity.Param param) || hasValue(param, key)) {
          List<Scalar> subscripts =
              IntStream.range(0, key.size())
                  .<Scalar>mapToObj(k -> new Syntax.Literal(place, key.get(k)))
                  .toList();
          Scalar entry = results.entry(entity, subscripts, suffix, place);
          column.put(key, Printing.value(entry, workspace, frame));
        }
      }
    };
  }

  private Shown generic(Token name) {
    String suffix = results.suffix();
    return (display, frame) -> {
      Map<Tuple, Object> column = display.column(title(name.text(), suffix), 1);
      for (Object value : results.allEntries(name, suffix)) {
        column.put(new Tuple(column.size() + 1.0), value);
      }
    };
  }

  private static String title(String name, String suffix) {
    return suffix.isEmpty() ? name : name + "." + suffix;
  }

  private boolean hasValue(Entity.Param param, Tuple key) {
    return param.formula != null
        || param.defaultInData != null
        || param.given.containsKey(key)
        || execution.solves.isOverridden(param, key);
  }

  /** The text from a token up to the one that is next. */
  private String written(Token first) {
    int end = lexer.peek().offset();
    lexer.rewind(first);
    StringBuilder text = new StringBuilder();
    int after = first.offset();
    while (lexer.peek().offset() < end) {
      Token token = lexer.next();
      String spelling =
          token.kind() == Token.TokenType.STRING ? "'" + token.text() + "'" : token.text();
      text.append(token.offset() > after ? " " : "").append(spelling);
      after = token.offset() + spelling.length();
    }
    return text.toString();
  }
}
