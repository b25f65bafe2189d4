package dev.gapzero.io.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.sweep.Chunk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainRowsTest {
  @TempDir Path folder;

  /** A comment at the end changes nothing, except that the general reader then gets the table. */
  @Test
  void theQuickReaderAgreesWithTheGeneralOne() throws IOException {
    SplittableRandom random = new SplittableRandom(6);
    String strays = ",.-+e0 \n\r\t;x%";
    int plainTables = 0;
    for (int trial = 0; trial < 400; trial++) {
      String end = trial % 3 == 0 ? "\r\n" : "\n";
      StringBuilder text = new StringBuilder(trial % 5 == 0 ? "A title" + end + end : "");
      text.append("a,name,b").append(end);
      int head = text.length();
      for (int row = 0; row < 4; row++) {
        text.append(number(random)).append(row < 3 || trial % 7 > 0 ? ",case " + row : ",total");
        text.append(',').append(number(random)).append(row < 3 || trial % 4 > 0 ? end : "");
      }
      if (trial % 2 == 1) {
        int at = random.nextInt(head, text.length());
        text.replace(
            at, at + random.nextInt(2), "" + strays.charAt(random.nextInt(strays.length())));
      }
      String general =
          contents(text + (text.toString().endsWith("\n") ? "" : "\n") + "# the end\n");
      assertEquals(general, contents(text.toString()), text::toString);
      boolean[] isNumber = {true, false, true};
      try (PlainRows lines =
          new PlainRows(folder.resolve("t.csv"), trial % 5 == 0 ? 3 : 1, ',', isNumber)) {
        plainTables += IntStream.range(0, 4).allMatch(row -> lines.next()) ? 1 : 0;
      }
    }
    assertTrue(plainTables > 200 && plainTables < 350, plainTables + " plain tables");
  }

  @Test
  void aTableLongerThanTheBufferIsReadFromAnyRow() throws IOException {
    StringBuilder text = new StringBuilder("a\n");
    for (int row = 0; row < 400_000; row++) {
      text.append(row).append(".25\n");
    }
    try (ScenarioTable table = open(text.toString(), new ArrayList<>())) {
      assertEquals(400_000, table.rows());
      Chunk last = table.read(399_000, 1000);
      assertEquals(399_999.25, last.values().get(0, 999));
    }
  }

  private static String number(SplittableRandom random) {
    double value = random.nextDouble(-1, 1) * Math.pow(10, random.nextInt(-8, 9));
    String[] formats = {"%.0f", "%.3f", "%.6f", "%.12f", "%.18e", "%s"};
    return String.format(Locale.ROOT, formats[random.nextInt(formats.length)], value);
  }

  private ScenarioTable open(String text, List<String> notes) throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), text);
    ScenarioTable.Hints hints = new ScenarioTable.Hints(List.of(), null, null, null);
    return new ScenarioTable(file, List.of("a", "b"), hints, notes::add);
  }

  private String contents(String text) throws IOException {
    List<String> facts = new ArrayList<>();
    try (ScenarioTable table = open(text, facts)) {
      Chunk all = table.read(0, (int) table.rows());
      facts.add(table.fingerprint() + table.names() + table.labelNames() + all.labels());
      for (int row = 0; row < all.size(); row++) {
        facts.add(Arrays.toString(all.scenario(row)));
      }
    } catch (InputException refused) {
      facts.add(refused.getMessage());
    }
    return facts.toString();
  }
}
