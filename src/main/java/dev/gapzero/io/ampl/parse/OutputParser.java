package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Operator;
import dev.gapzero.io.ampl.syntax.ScriptCommand;
import dev.gapzero.io.ampl.syntax.Syntax;
import dev.gapzero.io.ampl.syntax.Syntax.Indexing;
import dev.gapzero.io.ampl.syntax.Syntax.Scalar;
import dev.gapzero.io.ampl.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Parses {@code display}, {@code print} and {@code printf}, after their keywords. */
final class OutputParser {

  private final Lexer lexer;
  private final Scope scope;
  private final ExpressionParser expressions;
  private final ResultParser results;

  OutputParser(Lexer lexer, Scope scope, ExpressionParser expressions) {
    this.lexer = lexer;
    this.scope = scope;
    this.expressions = expressions;
    results = expressions.operands().results();
  }

  ScriptCommand command(Token keyword) {
    Place place = keyword.place();
    Indexing over = repetition(keyword);
    ScriptCommand command;
    if (keyword.is("display")) {
      command = new ScriptCommand.DisplayItems(place, over, items());
    } else {
      boolean bare = keyword.is("print") && lexer.at(";");
      command =
          new ScriptCommand.PrintValues(
              place, over, keyword.is("printf"), bare ? List.of() : results.printArguments());
    }
    return redirection() ? new ScriptCommand.PrintToFile(place) : command;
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

  private List<ScriptCommand.DisplayItem> items() {
    List<ScriptCommand.DisplayItem> items = new ArrayList<>();
    do {
      Scope.TextMark mark = scope.mark();
      item(items);
      scope.release(mark);
    } while (lexer.accept(","));
    return items;
  }

  private void item(List<ScriptCommand.DisplayItem> items) {
    Token start = lexer.peek();
    Entity entity = scope.isDummy(start.text()) ? null : scope.symbols.find(start.text());
    if (start.isName()
        && entity != null
        && entity.indexing.dimension() > 0
        && !lexer.peekSecond().is("[")) {
      lexer.next();
      items.add(
          entity instanceof Entity.Set set
              ? new ScriptCommand.ShownSets(start.place(), set)
              : whole(entity, start));
      return;
    }
    if (entity == null && ResultParser.isGeneric(start) && !lexer.peekSecond().is("[")) {
      lexer.next();
      String suffix = results.suffix();
      items.add(new ScriptCommand.ShownGeneric(title(start.text(), suffix), start, suffix));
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
      items.add(
          new ScriptCommand.ShownExpression(
              written(first),
              over,
              value instanceof Syntax.SetOf ? value : ExpressionParser.scalar(value)));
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

  private ScriptCommand.DisplayItem whole(Entity entity, Token name) {
    String suffix = results.suffix();
    List<Scalar> subscripts =
        IntStream.of(entity.indexing.slots())
            .<Scalar>mapToObj(slot -> new Syntax.Dummy(name.place(), slot, entity.indexing))
            .toList();
    return new ScriptCommand.ShownEntity(
        title(entity.name, suffix),
        entity,
        results.entry(entity, subscripts, suffix, name.place()));
  }

  private static String title(String name, String suffix) {
    return suffix.isEmpty() ? name : name + "." + suffix;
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
