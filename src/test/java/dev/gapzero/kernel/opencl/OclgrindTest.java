package dev.gapzero.kernel.opencl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.RandomGraph;
import dev.gapzero.kernel.Tolerances;
import dev.gapzero.kernel.source.Dialect;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.KernelSource;
import dev.gapzero.kernel.source.Listing;
import dev.gapzero.kernel.source.SamplePrograms;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Oclgrind only prints the races and bad accesses that it finds, so its output is what counts. */
@Tag("slow")
class OclgrindTest {
  private static final Path DRIVER = Path.of("/usr/lib/oclgrind/liboclgrind-rt-icd.so");

  @TempDir Path folder;

  @Test
  void kernelsHaveNoRaceAndStayWithinTheirBuffers() throws IOException {
    Shell.Ending ending = grind("");
    assertEquals("", ending.err());
    assertEquals("Oclgrind Simulator", ending.out().strip());
    assertEquals(0, ending.code());
  }

  @Test
  void aPlantedRaceIsFound() throws IOException {
    String findings =
        grind("#undef GZ_OWN_SCRATCH\n#define GZ_OWN_SCRATCH(all, slots) (all)").err();
    assertTrue(findings.contains("data race"), findings);
  }

  private Shell.Ending grind(String planted) throws IOException {
    Needs.that(Files.exists(DRIVER), "Oclgrind is not installed");
    Files.writeString(folder.resolve("oclgrind.icd"), DRIVER + "\n");
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--enable-native-access=ALL-UNNAMED",
            "-cp",
            System.getProperty("java.class.path"),
            OclgrindTest.class.getName(),
            planted);
    java.environment().put("OCL_ICD_VENDORS", folder.toString());
    java.environment().put("OCLGRIND_DATA_RACES", "1");
    java.environment().put("OCLGRIND_CHECK_API", "1");
    java.environment().put("OCLGRIND_MAX_ERRORS", "3");
    java.environment().put("GAPZERO_CACHE", "off");
    return Shell.run(java);
  }

  /** Runs both forms in both layouts, with the argument added to the dialect. */
  public static void main(String[] args) {
    OpenClDevice device = OpenClDevice.all().get(0);
    RandomGraph random = new RandomGraph(0);
    Program wide = Program.of(random.formulas(14), RandomGraph.INPUTS);
    for (int lanes : new int[] {1, 8}) {
      Dialect dialect = new Dialect(OpenClDevice.dialect(lanes).header() + args[0], lanes == 1);
      WorkLayout layout = new WorkLayout(dialect, lanes, 2, device.bufferLimit());
      try (OpenClBackend backend = new OpenClBackend(device, layout, KernelCache.forUser())) {
        Program ring = SamplePrograms.ring(5);
        try (Kernel kernel = backend.compile(ring, new Listing(ring, dialect).tabled())) {
          kernel.iterate(SamplePrograms.points(5, 270), 2);
        }
        Listing listing = new Listing(wide, dialect);
        for (KernelSource source : List.of(listing.unrolled(), listing.tabled())) {
          try (Kernel kernel = backend.compile(wide, source)) {
            double[] parameters = random.parameters();
            kernel.setParameters(parameters);
            Batch in = SamplePrograms.points(wide.inputs(), lanes == 1 ? 33 : 257);
            Tolerances.assertAgrees(
                wide, parameters, in, SamplePrograms.evaluate(kernel, wide, in));
          }
        }
      }
    }
    System.out.println(device.name());
  }
}
