package dev.gapzero.io.ampl.syntax;

import dev.gapzero.base.Place;
import dev.gapzero.io.text.Labels;

/**
 * A word or a sign of the text.
 *
 * @param text as written, but for a string's quotes
 * @param offset where it starts in the text
 */
public record Token(TokenType kind, String text, Place place, int offset) {
  public enum TokenType {
    NAME,
    NUMBER,
    STRING,
    SIGN,
    END
  }

  /** Whether this is the given keyword or sign. */
  public boolean is(String spelling) {
    return kind != TokenType.STRING && text.equals(spelling);
  }

  public boolean isName() {
    return kind == TokenType.NAME;
  }

  public boolean isEnd() {
    return kind == TokenType.END;
  }

  /** The token as a message shows it. */
  public String shown() {
    if (kind == TokenType.END) {
      return "the end of the file";
    }
    if (kind == TokenType.SIGN && (text.charAt(0) < ' ' || text.charAt(0) > '~')) {
      return "the character U+" + Integer.toHexString(0x10000 | text.charAt(0)).substring(1);
    }
    return "'" + Labels.shortened(text) + "'";
  }
}
