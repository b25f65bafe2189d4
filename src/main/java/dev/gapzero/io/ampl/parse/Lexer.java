package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.Token;
import dev.gapzero.io.ampl.syntax.Token.TokenType;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one file into tokens, on demand. In data, commas count as blanks and a word may hold signs,
 * as in {@code New-York} or {@code -1.5}.
 */
public final class Lexer {
  private static final String[] LONG_SIGNS = {
    ":=", "<=", ">=", "==", "!=", "<>", "..", "**", "&&", "||", "<<", ">>"
  };

  private final String file;
  private final String text;
  private int at;
  private int line = 1;
  private int lineStart;
  private boolean inData;
  private @Nullable Token ahead;

  public Lexer(String file, String text) {
    this.file = file;
    this.text = text;
  }

  Token peek() {
    if (ahead == null) {
      ahead = scan();
    }
    return ahead;
  }

  Token next() {
    Token token = peek();
    ahead = null;
    return token;
  }

  /** The token after the next. */
  Token peekSecond() {
    Token first = next();
    Token second = peek();
    rewind(first);
    return second;
  }

  boolean at(String spelling) {
    return peek().is(spelling);
  }

  boolean accept(String spelling) {
    boolean found = at(spelling);
    if (found) {
      ahead = null;
    }
    return found;
  }

  /**
   * Takes a token that must come next.
   *
   * @param purpose completes "expected ';' …"
   */
  void expect(String spelling, String purpose) {
    if (!accept(spelling)) {
      throw expected("'" + spelling + "' " + purpose);
    }
  }

  Token name(String what) {
    if (!peek().isName()) {
      throw expected(what);
    }
    return next();
  }

  InputException expected(String what) {
    return new InputException(peek().place(), "expected " + what + ", but found " + peek().shown());
  }

  /** Goes back, so that the given token is read next. */
  void rewind(Token token) {
    at = token.offset();
    line = token.place().line();
    lineStart = at - token.place().column() + 1;
    ahead = null;
  }

  /** Switches between the rules of data and those of everything else. */
  void readAsData(boolean data) {
    if (ahead != null) {
      rewind(ahead);
    }
    inData = data;
  }

  /** Passes over one token, or if that opens a bracket, over all up to its end. */
  void skipPart() {
    Token opening = peek();
    int depth = 0;
    do {
      Token token = next();
      if (token.isEnd()) {
        throw new InputException(opening.place(), opening.shown() + " is never closed; close it");
      }
      depth += token.is("(") || token.is("[") || token.is("{") ? 1 : 0;
      depth -= token.is(")") || token.is("]") || token.is("}") ? 1 : 0;
    } while (depth > 0);
  }

  /** A file's name, which needs quotes only if it holds blanks. */
  String fileName() {
    Token first = peek();
    if (first.kind() == TokenType.STRING) {
      return next().text();
    }
    if (first.isEnd() || first.is(";") || first.is("(")) {
      throw expected("the name of a file");
    }
    rewind(first);
    while (at < text.length() && !isBlank(text.charAt(at)) && ";}".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return text.substring(first.offset(), at);
  }

  private Token scan() {
    skipBlanks();
    int start = at;
    Place place = place();
    if (at == text.length()) {
      return new Token(TokenType.END, "", place, start);
    }
    char first = text.charAt(at);
    if (first == '\'' || first == '"') {
      return new Token(TokenType.STRING, string(first, place), place, start);
    }
    TokenType kind = inData ? dataWord() : word();
    if (at == start) {
      kind = TokenType.SIGN;
      at += isLongSign() ? 2 : 1;
    }
    return new Token(kind, text.substring(start, at), place, start);
  }

  private TokenType word() {
    if (text.startsWith("s.t.", at)) {
      at += 4;
      return TokenType.NAME;
    }
    int end = Numerals.end(text, at);
    if (end > at && !(isWordPart(end) && afterWord(at) > end)) {
      at = end;
      return TokenType.NUMBER;
    }
    at = afterWord(at);
    return TokenType.NAME;
  }

  private TokenType dataWord() {
    while (at < text.length() && isLabelPart(text.charAt(at))) {
      at++;
    }
    return TokenType.NAME;
  }

  /** Any sign beyond ASCII may stand in a label, so that text in any code page stays whole. */
  private static boolean isLabelPart(char c) {
    return c > '~' ? !isBlank(c) : Character.isLetterOrDigit(c) || "_+-.".indexOf(c) >= 0;
  }

  private int afterWord(int start) {
    int end = start;
    while (isWordPart(end)) {
      end++;
    }
    return end;
  }

  private boolean isWordPart(int position) {
    char c = position < text.length() ? text.charAt(position) : ' ';
    return Character.isLetterOrDigit(c) || c == '_' || (c > '~' && isAccent(c));
  }

  private static boolean isAccent(char c) {
    int type = Character.getType(c);
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }

  private boolean isLongSign() {
    if (inData) {
      return text.startsWith(":=", at);
    }
    for (String sign : LONG_SIGNS) {
      if (text.startsWith(sign, at)) {
        return true;
      }
    }
    return false;
  }

  private String string(char quote, Place place) {
    StringBuilder content = new StringBuilder();
    for (at++; at < text.length() && text.charAt(at) != '\n'; at++) {
      char c = text.charAt(at);
      if (text.startsWith("\\\n", at)) {
        c = text.charAt(++at);
        newLine();
      } else if (c == quote && (++at == text.length() || text.charAt(at) != quote)) {
        return content.toString();
      }
      content.append(c);
    }
    throw new InputException(place, "this string is never closed; end it with " + quote);
  }

  private void skipBlanks() {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == '#') {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (c == '/' && text.startsWith("/*", at)) {
        int end = text.indexOf("*/", at + 2);
        if (end < 0) {
          throw new InputException(place(), "this comment is never closed; end it with */");
        }
        advanceTo(end + 2);
      } else if (isBlank(c) || (inData && c == ',')) {
        advanceTo(at + 1);
      } else {
        return;
      }
    }
  }

  /** No-break and zero-width spaces come along when text is copied from a page. */
  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }

  private void advanceTo(int end) {
    for (; at < end; at++) {
      if (text.charAt(at) == '\n') {
        newLine();
      }
    }
  }

  private void newLine() {
    line++;
    lineStart = at + 1;
  }

  private Place place() {
    return new Place(file, line, at - lineStart + 1);
  }
}
