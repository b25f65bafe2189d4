package dev.gapzero.io.ampl.syntax;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** AMPL's operators, with their spellings and precedence. */
public enum Operator {
  OR(Precedence.OR, "or", "||"),
  AND(Precedence.AND, "and", "&&"),
  BELOW(Precedence.COMPARISON, "<"),
  AT_MOST(Precedence.COMPARISON, "<="),
  EQUAL(Precedence.COMPARISON, "=", "=="),
  UNEQUAL(Precedence.COMPARISON, "!=", "<>"),
  AT_LEAST(Precedence.COMPARISON, ">="),
  ABOVE(Precedence.COMPARISON, ">"),
  IN(Precedence.MEMBERSHIP, "in"),
  WITHIN(Precedence.MEMBERSHIP, "within"),
  UNION(Precedence.UNION, "union"),
  DIFF(Precedence.UNION, "diff"),
  SYMDIFF(Precedence.UNION, "symdiff"),
  INTER(Precedence.INTER, "inter"),
  CROSS(Precedence.CROSS, "cross"),
  RANGE(Precedence.RANGE, ".."),
  CONCATENATE(Precedence.CONCATENATION, "&"),
  PLUS(Precedence.SUM, "+"),
  MINUS(Precedence.SUM, "-"),
  LESS(Precedence.SUM, "less"),
  TIMES(Precedence.PRODUCT, "*"),
  DIVIDE(Precedence.PRODUCT, "/"),
  DIV(Precedence.PRODUCT, "div"),
  MOD(Precedence.PRODUCT, "mod"),
  POWER(Precedence.POWER, "^", "**"),
  MIN(Precedence.POWER),
  MAX(Precedence.POWER);

  /** From the loosest binding to the tightest. */
  public enum Precedence {
    OR,
    AND,
    COMPARISON,
    MEMBERSHIP,
    UNION,
    INTER,
    CROSS,
    RANGE,
    CONCATENATION,
    SUM,
    PRODUCT,
    POWER;

    /** The level of a right operand. Powers group to the right, all else to the left. */
    @SuppressWarnings("EnumOrdinal") // the order of the levels is their meaning
    public Precedence tighter() {
      return this == POWER ? POWER : values()[ordinal() + 1];
    }
  }

  private static final Map<String, Operator> BY_SPELLING = new HashMap<>();

  static {
    for (Operator operator : values()) {
      for (String spelling : operator.spellings.split(" ", -1)) {
        BY_SPELLING.put(spelling, operator);
      }
    }
    BY_SPELLING.remove("");
  }

  private final Precedence level;
  private final String spellings;

  Operator(Precedence level, String... spellings) {
    this.level = level;
    this.spellings = String.join(" ", spellings);
  }

  public static @Nullable Operator of(Token token) {
    return token.kind() == Token.TokenType.STRING ? null : BY_SPELLING.get(token.text());
  }

  public Precedence level() {
    return level;
  }

  public String spelling() {
    return spellings.split(" ", -1)[0];
  }
}
