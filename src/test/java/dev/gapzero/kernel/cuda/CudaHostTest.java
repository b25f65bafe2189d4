package dev.gapzero.kernel.cuda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.kernel.Forked;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Shell;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The real JCuda and our host code, on the stand-ins of native/test. This checks the calls and the
 * kernels' logic. It says nothing of a GPU's arithmetic or speed.
 */
@Tag("slow")
class CudaHostTest {
  private static final Path STAND_INS = Path.of("native", "test").toAbsolutePath();

  @TempDir static Path folder;

  @BeforeAll
  static void buildStandIns() throws IOException {
    String platform = System.getProperty("os.name") + " " + System.getProperty("os.arch");
    Needs.that(platform.equals("Linux amd64"), "the stand-in driver needs Linux on x86-64");
    build("driver.cpp", "driver", "libcuda.so.1");
    build("nvrtc.cpp", "nvrtc", "libnvrtc.so.12");
    // A library that cannot be loaded hides a real NVRTC, whose binaries only a GPU can run.
    Files.createFile(folder.resolve("driver/libnvrtc.so.12"));
  }

  @Test
  void keepsTheContractAndSurvivesFailures() {
    Forked.assertPasses(onStandIn("", false));
  }

  @Test
  void compilesWithNvrtcWhereThereIsOne() {
    Forked.assertPasses(onStandIn("#compilesWithTheCompilerThatIsInstalled", true));
  }

  /** Loading a library that is cut short ends the JVM with SIGBUS. */
  @Test
  void aDamagedLibraryInTheTemporaryFolderIsNeverLoaded() throws IOException {
    Path temporary = Files.createDirectory(folder.resolve("temporary"));
    List<String> names =
        List.of("libJCudaDriver-12.6.0-linux-x86_64.so", "libJOCL_2_0_6-linux-x86_64.so");
    for (String name : names) {
      try (InputStream library = getClass().getResourceAsStream("/lib/" + name)) {
        Files.write(temporary.resolve(name), library.readNBytes(20_000));
      }
    }
    ProcessBuilder command = Shell.gapzero("devices");
    command.command().add(1, "-Djava.io.tmpdir=" + temporary);
    command.environment().putAll(onStandIn("", false).environment());
    Shell.Ending ending = Shell.run(command);
    assertEquals(0, ending.code(), ending.out() + ending.err());
    assertTrue(ending.out().matches("(?s).*stand-in 0, sm_86, nvcc +ready.*"), ending.out());
    assertEquals(Set.copyOf(names), Set.of(temporary.toFile().list()), "files were left behind");
  }

  private static ProcessBuilder onStandIn(String method, boolean nvrtc) {
    ProcessBuilder command =
        Forked.tests(
            OnStandIn.class.getName() + method, "-Dnvrtc=" + nvrtc, "-XX:TieredStopAtLevel=1");
    String libraries = (nvrtc ? folder.resolve("nvrtc") + ":" : "") + folder.resolve("driver");
    command.environment().put("LD_LIBRARY_PATH", libraries);
    command.environment().put("PATH", STAND_INS + File.pathSeparator + System.getenv("PATH"));
    command.environment().put("GAPZERO_CACHE", folder.resolve("cache").toString());
    command.environment().put("OCL_ICD_VENDORS", folder.resolve("driver").toString());
    return command;
  }

  private static void build(String source, String into, String library) throws IOException {
    Path file = Files.createDirectory(folder.resolve(into)).resolve(library);
    Shell.Ending ending =
        Shell.run(
            new ProcessBuilder(
                Needs.program("g++").toString(),
                "-std=c++17",
                "-Wall",
                "-Werror",
                "-shared",
                "-fPIC",
                "-Wl,-soname," + library,
                "-o",
                file.toString(),
                STAND_INS.resolve(source).toString()));
    assertEquals(0, ending.code(), ending.err());
  }
}
