package dev.gapzero.io.nl;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Jacobian;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Shell;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Compares with the AMPL Solver Library, through a small driver in C. */
class AslAgreementTest {
  private static final Path HEADERS = Path.of("/usr/include/ampl-netlib-solvers");

  /** The library either never wrote these codes or is older than they are. */
  private static final Set<Integer> NOT_IN_ASL = Set.of(76, 77, 78, 79, 80);

  private static final double[][] POINTS = {
    {0.3, 0.7}, {0.83, -0.41}, {-0.57, 0.23}, {-2.71, -1.3}, {1.618, 2.4}, {37.26, 5.1}
  };

  @TempDir static Path folder;
  private static Path driver;

  @BeforeAll
  static void compileDriver() throws IOException {
    Needs.that(Files.isDirectory(HEADERS), "libamplsolver-dev is not installed");
    Path source = folder.resolve("asl_driver.c");
    try (InputStream in = AslAgreementTest.class.getResourceAsStream("asl_driver.c")) {
      Files.copy(in, source);
    }
    driver = folder.resolve("asl_driver");
    run(Needs.program("cc"), "-I" + HEADERS, source, "-o", driver, "-lamplsolver", "-lm", "-ldl");
  }

  private static List<String> expressions() {
    List<String> all = new ArrayList<>(List.of("v3", "o2 n-3 v2", "o2 n70000 v0", "o5 v0 n3"));
    all.addAll(List.of("o5 n2 v1", "o5 v0 n2", "o5 v0 n0.5", "o64 3 n-1 n-0.5 n2 n1 n0.5 v0"));
    for (int code : new int[] {13, 14, 15, 16, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47}) {
      all.add("o" + code + " v0");
    }
    IntStream.rangeClosed(49, 53).forEach(code -> all.add("o" + code + " v0"));
    IntStream.of(0, 1, 2, 3, 4, 5, 6, 48, 55).forEach(code -> all.add("o" + code + " v0 v1"));
    for (int code : new int[] {56, 57, 58}) {
      all.addAll(List.of("o" + code + " o2 n41 v0 n1", "o" + code + " o2 n-7 v1 n2"));
    }
    all.addAll(List.of("o57 o2 n41 v0 n-1", "o58 o2 n41 v0 n-1", "o57 v0 n0", "o58 v0 n0"));
    IntStream.of(11, 12, 54).forEach(code -> all.add("o" + code + " 3 v0 v1 o2 v0 v1"));
    String truths = "3 o29 v0 n0 o29 v1 n0 o22 v0 v1";
    String wholes = "3 o13 v0 o13 v1 n-1";
    all.addAll(List.of("o59 " + truths, "o60 " + wholes));
    List<String> conditions =
        new ArrayList<>(List.of("o34 o22 v0 v1", "o72 " + truths.substring(2)));
    IntStream.of(22, 23, 24, 28, 29, 30).forEach(c -> conditions.add("o" + c + " o13 v0 o13 v1"));
    IntStream.of(20, 21, 73).forEach(c -> conditions.add("o" + c + " o29 v0 n0 o29 v1 n0"));
    IntStream.of(62, 63, 66, 67, 68, 69)
        .forEach(c -> conditions.add("o" + c + " n2 o59 " + truths));
    IntStream.of(70, 71).forEach(c -> conditions.add("o" + c + " " + truths));
    IntStream.of(74, 75).forEach(c -> conditions.add("o" + c + " " + wholes));
    conditions.forEach(condition -> all.add("o35 " + condition + " o41 v0 o2 v0 v1"));
    return all;
  }

  @Test
  void everySupportedOperatorIsCompared() {
    String all = " " + String.join(" ", expressions());
    for (int code = 0; code < 100; code++) {
      if (Operators.arity(code) != Operators.UNSUPPORTED && !NOT_IN_ASL.contains(code)) {
        assertTrue(all.contains(" o" + code + " "), "o" + code);
      }
    }
  }

  @Test
  void valuesAndDerivativesAgree() throws IOException {
    Path text = Files.writeString(folder.resolve("all.nl"), NlText.equations(expressions()));
    compare(text, expressions());
  }

  @Test
  void theyAgreeInABinaryFileThatTheLibraryWrote() throws IOException {
    List<String> expressions = expressions();
    expressions.removeIf(e -> e.matches(".*o(59|60|70|71|74|75) .*")); // it cannot write these
    Path text = Files.writeString(folder.resolve("most.nl"), NlText.equations(expressions));
    Path binary = folder.resolve("copy.nl");
    run(driver, "binary", text, binary);
    assertEquals('b', Files.readAllBytes(binary)[0]);
    compare(binary, expressions);
  }

  private static void compare(Path path, List<String> expressions) throws IOException {
    List<Object> command = new ArrayList<>(List.of(driver, "evaluate", path));
    Arrays.stream(POINTS).flatMapToDouble(Arrays::stream).forEach(command::add);
    List<String> lines = run(command.toArray()).lines().toList();
    NlFile file = new NlFile(path.toString(), Files.readAllBytes(path));
    List<Executable> comparisons = new ArrayList<>();
    for (int i = 0; i < expressions.size(); i++) {
      Expr value = file.value(file.rows[i]);
      List<Expr> roots = new ArrayList<>(List.of(value));
      roots.addAll(Jacobian.gradient(value, file.graph.variables(0, 2)));
      for (int p = 0; p < POINTS.length; p++) {
        String where = expressions.get(i) + " at " + Arrays.toString(POINTS[p]);
        String theirs = lines.get(p * expressions.size() + i);
        double[] ours = Interpreter.evaluate(roots, POINTS[p], new double[0]);
        comparisons.add(() -> assertAgree(theirs, ours, where));
      }
    }
    assertAll(comparisons);
  }

  private static void assertAgree(String theirs, double[] ours, String where) {
    if (theirs.equals("undefined")) {
      assertTrue(Double.isNaN(ours[0]), where);
      return;
    }
    double[] expected = Arrays.stream(theirs.split(" ")).mapToDouble(Double::parseDouble).toArray();
    for (int k = 0; k < ours.length; k++) {
      assertEquals(expected[k], ours[k], 1e-12 * (1 + Math.abs(expected[k])), where + ", " + k);
    }
  }

  @Test
  void itReadsOurAnswers() throws IOException {
    for (String first : List.of("g3 1 1 0", "g3 1 3 0 1e-7", "g0")) {
      Path nl = Files.writeString(folder.resolve("a.nl"), NlText.PLAIN.replace("g3 1 1 0", first));
      try (Writer out = Files.newBufferedWriter(folder.resolve("a.sol"))) {
        NlModel.read(nl)
            .writeAnswer(
                "one\n\nthree", Map.of("_svar[1]", 0.1, "_svar[2]", -2e-300), Map.of(), 402, out);
      }
      String[] read = run(driver, "answer", nl).strip().split(" ", -1);
      assertEquals("402", read[0], first);
      assertEquals(0.1, Double.parseDouble(read[1]), first);
      assertEquals(-2e-300, Double.parseDouble(read[2]), first);
    }
  }

  private static String run(Object... command) {
    Shell.Ending ending =
        Shell.run(new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList()));
    assertEquals(0, ending.code(), ending.err() + ending.out());
    return ending.out();
  }
}
