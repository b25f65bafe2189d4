package dev.gapzero.io.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * A growing buffer of text, to which doubles are written in the fewest digits that read back
 * exactly. It makes no string for a number, as that would take longer than solving for it.
 *
 * <p>As in Giulietti's Schubfach (2020), a double is scaled by a power of ten until its neighbours
 * are between 1 and 10 away. The decimal is then the multiple of ten that rounds back to it, or
 * else the nearest whole number. The scaling here is in double-double arithmetic, so a candidate
 * counts only if it is clear of the half-way points.
 */
final class DecimalWriter {
  /** As in -1.2345678901234567e-300, and room for eight bytes written at once. */
  private static final int LONGEST = 40;

  /** Beyond this power of ten, the low part of a double-double would be subnormal. */
  private static final int REACH = 280;

  private static final double[] HIGH = new double[2 * REACH + 1];
  private static final double[] LOW = new double[2 * REACH + 1];

  /** The scaled value is good to about 1e-12, which this leaves ample room for. */
  private static final double CLEAR = 1 - 1e-9;

  private static final long EIGHT_DIGITS = 100_000_000;
  private static final int DIGITS = 17;
  private static final long ZEROS = 0x3030_3030_3030_3030L;

  /** Distances between candidates are in fixed point, with so many binary places. */
  private static final int PLACES = 52;

  private static final long ONE = 1L << PLACES;

  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  static {
    HIGH[REACH] = 1;
    for (int up = REACH, down = REACH; down > 0; up++, down--) {
      double product = HIGH[up] * 10;
      setPower(up + 1, product, Math.fma(HIGH[up], 10, -product) + LOW[up] * 10);
      double quotient = HIGH[down] / 10;
      setPower(down - 1, quotient, (Math.fma(quotient, -10, HIGH[down]) + LOW[down]) / 10);
    }
  }

  private byte[] bytes;
  private int size;

  DecimalWriter(int capacity) {
    bytes = new byte[capacity];
  }

  private static void setPower(int index, double high, double low) {
    HIGH[index] = high + low;
    LOW[index] = low - (HIGH[index] - high);
  }

  ByteBuffer written() {
    return ByteBuffer.wrap(bytes, 0, size);
  }

  void write(char ascii) {
    reserve(1);
    bytes[size++] = (byte) ascii;
  }

  void write(byte[] text) {
    reserve(text.length);
    System.arraycopy(text, 0, bytes, size, text.length);
    size += text.length;
  }

  void write(long whole) {
    reserve(LONGEST);
    size = NumberOutput.outputLong(whole, bytes, size);
  }

  void write(double value) {
    reserve(LONGEST);
    bytes[size] = '-';
    size += value < 0 ? 1 : 0;
    double magnitude = Math.abs(value);
    int binary = Math.getExponent(magnitude);
    int power = ((binary - 52) * 78_913) >> 18; // the floor of log10 of the last place
    long digits = Math.abs(power) <= REACH ? digits(magnitude, binary, REACH - power) : 0;
    if (digits > 0) {
      int missing = (int) ((digits - EIGHT_DIGITS * EIGHT_DIGITS) >>> 63);
      write(digits * (1 + 9 * missing), power + DIGITS - missing);
    } else if (magnitude == 0) {
      bytes[size++] = '0';
    } else {
      write(NumberOutput.toString(magnitude, true).replace('E', 'e').getBytes(US_ASCII));
    }
  }

  /**
   * The value times a power of ten, rounded as coarsely as reads back; 0 if that is in doubt. The
   * digits are as good as random, so the choice is made by masks, which no predictor can miss.
   */
  private static long digits(double value, int binary, int scale) {
    double rounded = value * HIGH[scale];
    double error = Math.fma(value, HIGH[scale], -rounded) + value * LOW[scale];
    long excess = (long) (error * ONE);
    long whole = (long) rounded + (excess >> PLACES);
    long fraction = excess & (ONE - 1);
    double halfUlp = Double.longBitsToDouble((binary + 1023L - 53) << 52);
    long above = (long) (halfUlp * HIGH[scale] * (CLEAR * ONE));
    long below = Double.doubleToRawLongBits(value) << 12 == 0 ? above / 2 : above;
    long tens = whole / 10 * 10;
    long past = ((whole - tens) << PLACES) + fraction;
    long down = (past - below) >> 63;
    long up = (10 * ONE - past - above) >> 63;
    long stay = ((fraction - ONE / 2) & (fraction - below)) >> 63;
    long next = (ONE - fraction - above) >> 63;
    long nearest = (whole + 1 + stay) & (stay | next);
    return ((tens + (10 & ~down)) & (down | up)) | (nearest & ~(down | up));
  }

  /** Writes 17 digits, less trailing zeros, of which so many stand before the point. */
  private void write(long digits, int point) {
    long head = digits / EIGHT_DIGITS;
    long first = head / EIGHT_DIGITS;
    long middle = eightDigits(head - first * EIGHT_DIGITS);
    long tail = eightDigits(digits - head * EIGHT_DIGITS);
    int zeros = Long.numberOfLeadingZeros(tail) / 8;
    int count = DIGITS - (zeros < 8 ? zeros : 8 + Long.numberOfLeadingZeros(middle) / 8);
    boolean small = point <= 0 && point > -4;
    int at = small ? size + 2 - point : size + 1;
    WORDS.set(bytes, size, 0x3030_3030_3030_2E30L); // 0.000000
    bytes[at] = (byte) ('0' + first);
    WORDS.set(bytes, at + 1, middle + ZEROS);
    WORDS.set(bytes, at + 9, tail + ZEROS);
    if (small) {
      size = at + count;
      return;
    }
    int before = point > 0 && point < DIGITS ? point : 1;
    if (before < Long.BYTES) {
      long leading = (first | middle << 8) + ZEROS;
      long moved = (1L << (8 * before)) - 1;
      WORDS.set(bytes, size, (leading & moved) | (leading & ~moved) << 8);
    } else {
      System.arraycopy(bytes, at, bytes, size, before);
    }
    bytes[size + before] = '.';
    size += count > before ? count + 1 : before;
    if (before != point) {
      bytes[size++] = 'e';
      size = NumberOutput.outputInt(point - 1, bytes, size);
    }
  }

  /** Splits a number into halves, quarters and digits side by side, the first in the low byte. */
  private static long eightDigits(long number) {
    long halves = (number * 109_951_163) >>> 40;
    halves |= (number - 10_000 * halves) << 32;
    long hundreds = ((halves * 10_486) >>> 20) & 0x0000_007F_0000_007FL;
    long quarters = hundreds | (halves - 100 * hundreds) << 16;
    long tens = ((quarters * 103) >>> 10) & 0x000F_000F_000F_000FL;
    return tens | (quarters - 10 * tens) << 8;
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (size + more));
    }
  }
}
