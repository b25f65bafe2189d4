package dev.gapzero.io.output;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DecimalWriterTest {
  private static String text(double value) {
    DecimalWriter out = new DecimalWriter(0);
    out.write(value);
    return US_ASCII.decode(out.written()).toString();
  }

  @Test
  void writesNumbersAsPeopleDo() {
    for (String text :
        ("0 1 -2500 0.1 0.3 1.2 -0.0001 1e-5 1.5e-12 123456.789 1000000000000000 1e16 1e22"
                + " 0.30000000000000004 4.9e-324 1.7976931348623157e308 NaN Infinity -Infinity")
            .split(" ", -1)) {
      assertEquals(text, text(Double.parseDouble(text)));
    }
  }

  @Test
  void everyPowerOfTwoAndItsNeighboursReadBack() {
    for (int exponent = -1074; exponent <= 1023; exponent++) {
      double power = Math.scalb(1.0, exponent);
      for (double value : new double[] {Math.nextDown(power), power, Math.nextUp(power)}) {
        assertEquals(value, Double.parseDouble(text(value)));
      }
    }
  }

  @Test
  void randomNumbersReadBackInNoMoreDigitsThanSchubfachNeeds() {
    SplittableRandom random = new SplittableRandom(7);
    for (int trial = 0; trial < 60_000; trial++) {
      double value =
          switch (trial % 3) {
            case 0 -> Double.longBitsToDouble(random.nextLong(0x7FF0_0000_0000_0000L));
            case 1 -> random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-20, 16));
            default -> random.nextInt(1_000_000) / Math.pow(10, random.nextInt(12));
          };
      String text = text(value);
      assertEquals(value, Double.parseDouble(text), text);
      // Only large whole numbers can have a shorter decimal exactly half way to a neighbour.
      boolean mayTie = Math.abs(value) > 0x1p53 && Math.abs(value) < 1e40;
      assertTrue(mayTie || digits(text) <= digits(NumberOutput.toString(value, true)), text);
    }
  }

  private static int digits(String text) {
    return new BigDecimal(text).stripTrailingZeros().precision();
  }
}
