package dev.gapzero.kernel.source;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.benchmarks.Workload;
import dev.gapzero.kernel.Program;
import dev.gapzero.merit.BoxMerits;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import java.util.List;
import org.junit.jupiter.api.Test;

class KernelSourceTest {
  private static final Dialect SCALAR = new Dialect("", true);
  private static final Dialect VECTOR = new Dialect("", false);

  @Test
  void newDataLeavesTheTextAsItIs() {
    for (Dialect dialect : List.of(SCALAR, VECTOR)) {
      for (int n : new int[] {10, 120}) {
        assertEquals(
            text(SamplePrograms.dense(n, 1), dialect), text(SamplePrograms.dense(n, 2), dialect));
      }
    }
  }

  @Test
  void theTextOfALargeProgramDoesNotGrowWithIt() {
    for (Dialect dialect : List.of(SCALAR, VECTOR)) {
      assertEquals(
          text(SamplePrograms.dense(120, 1), dialect), text(SamplePrograms.dense(200, 1), dialect));
      assertEquals(
          text(SamplePrograms.ring(4000), dialect), text(SamplePrograms.ring(10_000), dialect));
    }
  }

  @Test
  void oneTabledTextServesEveryProgram() {
    assertEquals(
        new Listing(SamplePrograms.dense(7, 1), VECTOR).tabledForAnyProgram().text(),
        new Listing(SamplePrograms.ring(5), VECTOR).tabledForAnyProgram().text());
  }

  @Test
  void aBandedProgramKeepsOnlyItsBandAlive() {
    int slots = new Listing(SamplePrograms.ring(10_000), VECTOR).tabled().slots();
    assertTrue(slots <= 10, slots + " slots");
  }

  @Test
  void recurringFormulasBecomeSingleInstructionsOfATable() {
    Program gap =
        BoxMerits.program(
            Workload.MILD.problem(30).structure(), MeritChoice.of(Merit.REGULARIZED_GAP));
    String text = new Listing(gap, VECTOR).tabled().text();
    assertTrue(text.contains("real y = gz_greater(") && text.contains("real y = gz_fma("));
  }

  private static String text(Program program, Dialect dialect) {
    Listing listing = new Listing(program, dialect);
    return (listing.suitsUnrolling() ? listing.unrolled() : listing.tabled()).text();
  }
}
