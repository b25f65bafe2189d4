package dev.gapzero.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.gapzero.sweep.Fingerprint;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reads the lines of a table that a program wrote, straight from its bytes. That is several times
 * quicker than the general reader, which would otherwise take longer than the solves.
 *
 * <p>A line is plain if it has a cell for each heading, none of them empty, in printable ASCII and
 * without quotes or spaces at their ends, and if each parameter is a number such as {@code -1.5e3}.
 * The general reader gives such a line the same cells, and gets every table that has another line.
 */
final class PlainRows implements AutoCloseable {
  private static final int LONGEST_LINE = 1 << 20;
  private static final int LONGEST_NUMBER = 100;

  /** Up to so many digits make a whole number that is exact as a double. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, EXACT_DIGITS).mapToDouble(k -> Math.pow(10, k)).toArray();

  private final InputStream in;
  private final byte separator;
  private final boolean[] isNumber;

  /** Where each cell of the last line starts, and one past where the last ends. */
  private final int[] starts;

  /** Each number's value if its digits are few, and else NaN. */
  private final double[] shortValues;

  private final char[] digits = new char[LONGEST_NUMBER];

  /** The unread bytes are followed by a zero, which ends every scan. */
  private final byte[] bytes = new byte[2 * LONGEST_LINE + 2];

  private int position;
  private int end;
  private boolean exhausted;

  /** Begins after so many lines, the last of which is the header. */
  PlainRows(Path file, int headerLines, char separator, boolean[] isNumber) {
    try {
      in = Files.newInputStream(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.separator = (byte) separator;
    this.isNumber = isNumber;
    starts = new int[isNumber.length + 1];
    shortValues = new double[isNumber.length];
    refill();
    for (int lines = 0; lines < headerLines && position < end; position++) {
      boolean ends =
          bytes[position] == '\n' || (bytes[position] == '\r' && bytes[position + 1] != '\n');
      lines += ends ? 1 : 0;
    }
  }

  /** Whether the file ends with the line that {@link #next} has read. */
  boolean isLast() {
    return position == end && exhausted;
  }

  /** Moves to the next line. False if there is none, or if it is not plain. */
  boolean next() {
    refill();
    int at = position;
    for (int column = 0; column < isNumber.length; column++) {
      starts[column] = at;
      at = isNumber[column] ? afterNumber(at, column) : afterText(at);
      if (at < 0 || (column + 1 < isNumber.length && bytes[at] != separator)) {
        return false;
      }
      at++;
    }
    starts[isNumber.length] = at;
    at += bytes[at - 1] == '\r' ? 1 : 0;
    if (bytes[at - 1] != '\n') {
      return false;
    }
    position = at;
    return true;
  }

  /** Keeps a whole line ahead, and gives the last line an end if it has none. */
  private void refill() {
    if (end - position >= LONGEST_LINE || exhausted) {
      return;
    }
    System.arraycopy(bytes, position, bytes, 0, end - position);
    end -= position;
    position = 0;
    try {
      end += in.readNBytes(bytes, end, 2 * LONGEST_LINE - end);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    exhausted = end < 2 * LONGEST_LINE;
    if (exhausted && end > 0 && bytes[end - 1] != '\n') {
      bytes[end++] = '\n';
    }
    bytes[end] = 0;
  }

  /** Where a label ends, or -1. */
  private int afterText(int from) {
    int at = from;
    while (bytes[at] >= ' ' && bytes[at] <= '~' && bytes[at] != '"' && bytes[at] != separator) {
      at++;
    }
    return at == from || bytes[from] == ' ' || bytes[at - 1] == ' ' ? -1 : at;
  }

  /** Where a number ends, or -1. */
  private int afterNumber(int from, int column) {
    int first = bytes[from] == '-' ? from + 1 : from;
    int at = first;
    int point = -1;
    long whole = 0;
    for (; ; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        whole = 10 * whole + digit;
      } else if (bytes[at] == '.' && point < 0 && at > first) {
        point = at;
      } else {
        break;
      }
    }
    shortValues[column] = Double.NaN;
    if (at == first) {
      return -1;
    }
    if (bytes[at] == 'e' || bytes[at] == 'E') {
      int exponent = at + (bytes[at + 1] == '-' || bytes[at + 1] == '+' ? 2 : 1);
      at = exponent;
      while (bytes[at] >= '0' && bytes[at] <= '9') {
        at++;
      }
      at = at == exponent ? -1 : at;
    } else if (at - first <= EXACT_DIGITS) {
      // Both are exact, so the one rounding of their quotient is the right one (Clinger, 1990).
      double size = (double) whole / POWERS_OF_TEN[point < 0 ? 0 : at - point - 1];
      shortValues[column] = first == from ? size : -size;
    }
    return at - from > LONGEST_NUMBER ? -1 : at;
  }

  double number(int column) {
    if (!Double.isNaN(shortValues[column])) {
      return shortValues[column];
    }
    int length = length(column);
    for (int k = 0; k < length; k++) {
      digits[k] = (char) bytes[starts[column] + k];
    }
    return NumberInput.parseDouble(digits, 0, length, true);
  }

  String text(int column) {
    return new String(bytes, starts[column], length(column), ISO_8859_1);
  }

  List<String> cells() {
    return IntStream.range(0, isNumber.length).mapToObj(this::text).toList();
  }

  /** Adds the last line, as its cells would be added one by one. */
  void addTo(Fingerprint fingerprint) {
    fingerprint.add((long) isNumber.length);
    for (int column = 0; column < isNumber.length; column++) {
      fingerprint.addAscii(bytes, starts[column], length(column));
    }
  }

  private int length(int column) {
    return starts[column + 1] - 1 - starts[column];
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
