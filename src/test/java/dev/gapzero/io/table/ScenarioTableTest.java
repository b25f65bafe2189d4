package dev.gapzero.io.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.sweep.Chunk;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTableTest {
  private static final String CLEAN = "city,gamma,\"c[A,1]\"\nZürich,1.5,1200\nKöln,-0.25,3e-2\n";
  private static final String MEANING =
      "[gamma, c[A,1]] [city] [1.5, 1200.0] [-0.25, 0.03] [[Zürich], [Köln]]";

  @TempDir Path folder;
  private final List<String> notes = new ArrayList<>();
  private ScenarioTable.Hints hints = new ScenarioTable.Hints(List.of(), null, null, null);

  private String read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private String read(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("t.csv"), bytes);
    try (ScenarioTable table =
        new ScenarioTable(file, List.of("gamma", "c", "d"), hints, notes::add)) {
      Chunk chunk = table.read(0, (int) table.rows());
      StringBuilder meaning = new StringBuilder(table.names() + " " + table.labelNames());
      double[] row = new double[table.names().size()];
      for (int k = 0; k < chunk.size(); k++) {
        chunk.values().getPoint(k, row);
        meaning.append(' ').append(Arrays.toString(row));
      }
      return meaning + " " + chunk.labels();
    }
  }

  private void assertRefused(String text, String words) {
    String message = assertThrows(InputException.class, () -> read(text)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void encodingsDoNotMatter() throws IOException {
    for (Charset charset : List.of(UTF_8, UTF_16, UTF_16LE, Charset.forName("windows-1252"))) {
      assertEquals(MEANING, read(CLEAN.replace("\n", "\r\n").getBytes(charset)));
    }
    assertEquals(MEANING, read("\uFEFF" + CLEAN));
  }

  @Test
  void aCodePageIsGuessedAloudUnlessItIsNamed() throws IOException {
    read(CLEAN);
    read(CLEAN.getBytes(UTF_16));
    assertEquals(List.of(), notes);
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] table = "city,d\nОмск,1\n".getBytes(cyrillic);
    read(table);
    assertTrue(notes.remove(0).contains("if 'Îìñê' looks wrong"));
    hints = new ScenarioTable.Hints(List.of(), null, cyrillic, null);
    assertEquals("[d] [city] [1.0] [[Омск]]", read(table));
    assertEquals(List.of(), notes);
    hints = new ScenarioTable.Hints(List.of(), null, UTF_8, null);
    assertThrows(InputException.class, () -> read(table));
  }

  @Test
  void layoutsDoNotMatter() throws IOException {
    for (String text :
        List.of(
            "sep=;\ncity;gamma;c[A,1]\nZürich;1,5;1.200\nKöln;-0,25;3%",
            "city\tgamma\tc[A,1]\t\nZürich\t1.5\t1,200\t\nKöln\t(0.25)\t$0.03\t\n",
            "Scenarios for gamma, 2024\ngamma\n\n,,\n" + CLEAN + ",,\n\n",
            """
             city , gamma\u00A0, c[A,1]

             "Zürich" , +1.5 ,1 200
            # a remark
            Köln,\u22120.25, .03\s
            """,
            "city,gamma,\"c[A,1]\"\nZürich,1.5,1200\ncity,gamma,c[A,1]\nKöln,\"-0,25\",0.03\n")) {
      assertEquals(MEANING, read(text), text);
    }
    assertEquals(List.of(), notes);
  }

  @Test
  void oneColumnMayHaveDecimalCommas() throws IOException {
    assertEquals("[gamma] [] [1.5] [2.0] []", read("gamma\n1,5\n2\n"));
  }

  @Test
  void anAmbiguousNumberIsRefusedUntilTheUserSaysWhich() throws IOException {
    assertRefused("gamma;d\n1;2\n1.234;5\n", "t.csv:3: 1.234 is ambiguous");
    assertRefused("gamma,d\n\"1,234\",5\n", "the decimal mark ,");
    assertRefused("gamma\n1.5\n2,5\n1.234\n", "t.csv:4");
    assertEquals("[gamma, d] [] [1.234, 5.0] []", read("gamma;d\n1,234;5\n"));
    hints = new ScenarioTable.Hints(List.of(), ',', null, null);
    assertEquals("[gamma, d] [] [1234.0, 5.0] []", read("gamma;d\n1.234;5\n"));
  }

  @Test
  void aMisspeltColumnIsNeverPassedOverInSilence() throws IOException {
    assertRefused("gama,d\n1,2\n", "did you mean gamma");
    assertRefused("c3,d\n1,2\n", "label 'c3'");
    assertEquals("[d] [id, elasticity] [3.0] [[1, 2]]", read("id,elasticity,d\n1,2,3\n"));
    assertTrue(notes.get(1).contains("elasticity holds numbers but is no parameter"), notes.get(1));
    hints = new ScenarioTable.Hints(List.of("gama"), null, null, null);
    assertEquals("[d] [gama] [2.0] [[1]]", read("gama,d\n1,2\n"));
  }

  @Test
  void aBadCellSpoilsOnlyItsRow() throws IOException {
    assertEquals(
        "[gamma, d] [] [1.0, 2.0] [NaN, 2.0] [1.0, NaN] [NaN, NaN] []",
        read("gamma,d\n1,2\n#N/A,2\n1\n1,5,2\n"));
    assertTrue(notes.get(0).endsWith("t.csv:3: '#N/A' under gamma is not a number"), notes.get(0));
    assertTrue(notes.get(1).contains("t.csv:5: it has 3 cells under 2 headings"), notes.get(1));
  }

  @Test
  void aMissingValueKeepsItsRow() throws IOException {
    assertEquals("[d] [] [1.0] [NaN] [3.0] []", read("d\n1\n\"\"\n3\n\"\"\n"));
    assertEquals("[d] [] [1.0] [NaN] [3.0] []", read("d\n1\n\n3\n\n"));
    assertEquals("[d] [] [1.0] [NaN] [3.0] []", read("d\n\n1\n\n\"\"\n\n3\n\n"));
    assertEquals("[d, gamma] [] [NaN, NaN] [1.0, 2.0] []", read("d,gamma\n,\n\n1,2\n,\n,\n"));
  }

  @Test
  void letterCaseDoesNotMatterWhereThatIsSafe() throws IOException {
    assertEquals("[gamma, c[A,1]] [] [1.0, 2.0] []", read("Gamma;C[A,1]\n1;2\n"));
    assertTrue(notes.get(0).endsWith("the column Gamma is taken as the parameter gamma"));
    assertEquals("[gamma] [D] [1.0] [[west]]", read("gamma,D\n1,west\n"));
    assertRefused("gamma,GAMMA\n1,2\n", "did you mean gamma");
  }

  @Test
  void aRowOfTotalsIsPointedOut() throws IOException {
    read("name,d\na,1\nb,2\nTotal,3\n");
    assertTrue(notes.get(0).contains("looks like a total"), notes.get(0));
  }

  @Test
  void brokenTablesAreRefusedWithTheirCause() {
    assertRefused("", "empty");
    assertRefused("gamma\n", "no scenarios");
    assertRefused("1,2\n3,4\n", "head a column with one of gamma, c, d");
    assertRefused("gamma,d\nlow,1\n", "no row has a number for gamma");
    assertRefused("gamma,name\n1,a\n2,\"b\n3,c\n", "t.csv:3: a quote opens here");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1e400|Infinity",
        "-inf|-Infinity",
        "1'234.5|1234.5",
        "7.1%|0.071",
        "1D3|1000",
        "12 €|12",
        "８０．５|80.5",
        "0.5-|-0.5",
        "-1-|NaN",
        "10²|NaN",
        "1f|NaN",
        "0x10|NaN",
        "NaN|NaN",
        "1.2.3|NaN",
        "1,23.4|NaN",
        "-|NaN",
        "1e|NaN",
        "2024-01-02|NaN"
      })
  void cellsAreNumbersOrNot(String cell, double value) {
    assertEquals(value, CellNumber.parseEither(cell, '.'));
  }

  @Test
  void aTableInAnyDialectIsReadRightOrCalledAmbiguous() throws IOException {
    SplittableRandom random = new SplittableRandom(11);
    int ambiguous = 0;
    for (int trial = 0; trial < 300; trial++) {
      String separator = pick(random, ",", ";", "\t", "|");
      // Without proof, semicolons go with decimal commas and all else with points.
      Locale locale = separator.equals(";") || random.nextBoolean() ? Locale.GERMANY : Locale.US;
      String grouping =
          separator.equals(";") || locale.equals(Locale.US) ? pick(random, "", ",") : "";
      String end = pick(random, "\n", "\r\n", "\r", "\n\n", separator + "\n");
      StringBuilder text = new StringBuilder(pick(random, "", "Scenarios for d" + end));
      text.append(String.join(separator, "name", "d", "gamma")).append(end);
      StringBuilder meaning = new StringBuilder("[d, gamma] [name]");
      List<List<String>> labels = new ArrayList<>();
      for (int row = random.nextInt(3); row >= 0; row--) {
        String label = pick(random, "Köln", "a, b; c|d", "5\" disk", "two\nlines", "gamma", "# 1");
        text.append('"').append(label.replace("\"", "\"\"")).append('"');
        labels.add(List.of(label));
        double[] values = new double[2];
        for (int k = 0; k < values.length; k++) {
          int decimals = random.nextInt(5);
          BigDecimal value = BigDecimal.valueOf(random.nextInt(-99_999, 99_999), decimals);
          String cell = String.format(locale, "%" + grouping + "." + decimals + "f", value);
          text.append(separator).append(cell.contains(separator) ? '"' + cell + '"' : " " + cell);
          values[k] = value.doubleValue();
        }
        text.append(end);
        meaning.append(' ').append(Arrays.toString(values));
      }
      byte[] bytes = text.toString().getBytes(pick(random, "UTF-8", "UTF-16", "windows-1252"));
      try {
        assertEquals(meaning + " " + labels, read(bytes), text.toString());
      } catch (InputException e) {
        assertTrue(e.getMessage().contains("is ambiguous"), e.getMessage() + " in " + text);
        ambiguous++;
      }
    }
    assertTrue(ambiguous < 30, ambiguous + " refused");
  }

  private static String pick(SplittableRandom random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Test
  void damagedTablesAreReadOrRefusedButNeverCrash() throws IOException {
    SplittableRandom random = new SplittableRandom(6);
    byte[] awkward = "\",;\t\n\r[].e-%(#\0 9".getBytes(UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      byte[] bytes = CLEAN.getBytes(UTF_8);
      for (int edit = random.nextInt(4); edit >= 0; edit--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextInt(4) == 0
                ? (byte) random.nextInt()
                : awkward[random.nextInt(awkward.length)];
      }
      try {
        read(bytes);
      } catch (InputException e) {
        assertTrue(e.getMessage().contains("t.csv"), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 40 && refused < 560, refused + " refused");
  }
}
