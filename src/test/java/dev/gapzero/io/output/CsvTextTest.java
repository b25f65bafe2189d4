package dev.gapzero.io.output;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTextTest {
  @Test
  void formulasBecomeText() {
    assertEquals(
        "'=1+1,'+A1,'-2+3,'@SUM(A1),\"'\t=1\",-2.5e3\n",
        CsvText.line(List.of("=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "-2.5e3")));
  }

  @Test
  void separatorsAreQuoted() {
    assertEquals(
        "\"p[C,1]\",\"a \"\"b\"\"\",\"a\nb\",\"a;=1\",,Zürich\n",
        CsvText.line(List.of("p[C,1]", "a \"b\"", "a\nb", "a;=1", "", "Zürich")));
  }
}
