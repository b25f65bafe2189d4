package dev.gapzero.kernel.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.benchmarks.Workload;
import dev.gapzero.expr.Graph;
import dev.gapzero.kernel.FunctionSamples;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.source.Listing;
import dev.gapzero.merit.BoxMerits;
import dev.gapzero.merit.Merit;
import dev.gapzero.merit.MeritChoice;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Generated kernels under the real nvcc, which needs no GPU. */
@Tag("slow")
class CudaSourceTest {
  private static final Pattern SPILL = Pattern.compile("\\b[1-9]\\d* bytes spill");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {80, 90})
  void theWorkloadsSpillNoRegistersAtThirtyUnknowns(int architecture) throws IOException {
    for (Workload workload : Workload.values()) {
      String report = compile(gap(workload, 30), architecture);
      assertTrue(report.contains("bytes spill stores"), report);
      assertFalse(SPILL.matcher(report).find(), workload + ": " + report);
    }
  }

  @Test
  void aKernelThatIsShortOfRegistersIsSeenToSpill() throws IOException {
    assertTrue(SPILL.matcher(compile(gap(Workload.AFFINE, 20), 80, "--maxrregcount=24")).find());
  }

  @Test
  void everyFunctionAndATabledProgramCompile() throws IOException {
    compile(Program.strict(FunctionSamples.formulas(new Graph()), 2), 80);
    compile(gap(Workload.MILD, 200), 90);
  }

  @Test
  void nvccFallsBackToPtxForANewerCardAndIsRefusedForAnOlderOne() {
    Needs.program("nvcc");
    assertFalse(Nvcc.find(80, obstacle -> {}).orElseThrow().makesPtx());
    assertTrue(Nvcc.find(990, obstacle -> {}).orElseThrow().makesPtx());
    List<String> obstacles = new ArrayList<>();
    assertTrue(Nvcc.find(20, obstacles::add).isEmpty());
    assertTrue(obstacles.get(0).contains("sm_20"), obstacles::toString);
  }

  @Test
  void onlyWorkThatRepaysItWithinTheTimeLimitIsUnrolled() {
    Unrolling unlimited = new Unrolling(Double.POSITIVE_INFINITY);
    Listing small = new Listing(gap(Workload.MILD, 30), CudaCompiler.DIALECT);
    Listing dense = new Listing(gap(Workload.AFFINE, 100), CudaCompiler.DIALECT);
    assertTrue(unlimited.workThatRepays(small) > 1e10);
    assertTrue(Double.isFinite(unlimited.workThatRepays(small)));
    assertTrue(Double.isInfinite(unlimited.workThatRepays(dense)));
    assertTrue(Double.isInfinite(new Unrolling(1).workThatRepays(small)));
  }

  private static Program gap(Workload workload, int n) {
    return BoxMerits.program(
        workload.problem(n).structure(), MeritChoice.of(Merit.REGULARIZED_GAP));
  }

  /** Returns what the assembler reports. */
  private String compile(Program program, int architecture, String... flags) throws IOException {
    Listing listing = new Listing(program, CudaCompiler.DIALECT);
    String text = (listing.suitsUnrolling() ? listing.unrolled() : listing.tabled()).text();
    Path source = Files.writeString(folder.resolve("kernel.cu"), text);
    List<String> command =
        new ArrayList<>(new Nvcc(Needs.program("nvcc").toFile(), architecture, false).command());
    command.addAll(List.of(flags));
    command.addAll(
        List.of("--resource-usage", "-o", folder.resolve("kernel").toString(), source.toString()));
    Shell.Ending ending = Shell.run(new ProcessBuilder(command));
    assertEquals(0, ending.code(), ending.err());
    return ending.out() + ending.err();
  }
}
