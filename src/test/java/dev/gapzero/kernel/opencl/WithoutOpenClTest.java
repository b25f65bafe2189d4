package dev.gapzero.kernel.opencl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.support.Shell;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Tag("slow")
class WithoutOpenClTest {
  @TempDir Path folder;

  @Test
  void withNoDriverItGivesTheRemedyAndAutoStillWorks() throws IOException {
    for (String backend : List.of("opencl", "auto")) {
      ProcessBuilder command = solve(backend);
      command.environment().put("OCL_ICD_VENDORS", folder.toString());
      if (backend.equals("auto")) {
        assertEquals(0, Shell.run(command).code());
      } else {
        assertRefuses(command, "apt install pocl-opencl-icd");
      }
    }
  }

  @Test
  void onAPlatformThatJoclHasNoLibraryForItSaysSo() throws IOException {
    ProcessBuilder command = solve("opencl");
    command.command().add(1, "-Dos.arch=riscv64");
    assertRefuses(command, "JOCL's binding");
  }

  @Test
  void withoutJoclItNamesTheArtifact() throws IOException {
    ProcessBuilder command = solve("opencl");
    int at = command.command().indexOf("-cp") + 1;
    String others =
        Arrays.stream(command.command().get(at).split(File.pathSeparator))
            .filter(entry -> !entry.contains("jocl"))
            .collect(Collectors.joining(File.pathSeparator));
    command.command().set(at, others);
    assertRefuses(command, "org.jocl:jocl");
  }

  private ProcessBuilder solve(String backend) throws IOException {
    String text = "var x >= 0, <= 2; s.t. f: 0 <= x <= 2 complements x - 1;";
    Path model = Files.writeString(folder.resolve("one.mod"), text);
    return Shell.gapzero("solve", model.toString(), "--backend", backend, "--method", "direct");
  }

  private static void assertRefuses(ProcessBuilder command, String remedy) {
    Shell.Ending ending = Shell.run(command);
    assertEquals(3, ending.code(), ending.err());
    assertTrue(ending.err().contains(remedy), ending.err());
    assertFalse(ending.err().contains("\tat "), ending.err());
  }
}
