package dev.gapzero.kernel.cc;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.RandomGraph;
import dev.gapzero.kernel.Tolerances;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.SamplePrograms;
import dev.gapzero.support.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(OS.WINDOWS)
class CompilerTest {
  /** Each takes other branches of {@code native/dialect.h}. */
  @ParameterizedTest
  @ValueSource(strings = {"-mno-avx512f", "-mno-avx"})
  void narrowerVectorsAgreeWithTheInterpreter(String flag) {
    assumeTrue(System.getProperty("os.arch").matches("amd64|x86_64"), "these flags are x86's");
    assertAgrees(Needs.program("cc") + " " + flag);
  }

  @Test
  void clangAgreesWithTheInterpreter() {
    Optional<Path> clang =
        IntStream.rangeClosed(10, 30)
            .mapToObj(version -> Path.of("/usr/bin/clang" + (version == 10 ? "" : "-" + version)))
            .filter(Files::isExecutable)
            .findFirst();
    Needs.that(clang.isPresent(), "clang is not installed");
    assertAgrees(clang.orElseThrow().toString());
  }

  @Test
  void fastMathIsRefused() {
    String message = assertThrows(MachineException.class, () -> find("cc -Ofast")).getMessage();
    assertTrue(message.contains("-Ofast would change the arithmetic"), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"no-such-compiler", "false"})
  void aCompilerThatIsMissingOrFailsIsNamedWithTheRemedy(String command) {
    String message = assertThrows(MachineException.class, () -> find(command)).getMessage();
    assertTrue(message.contains(command) && message.contains("install gcc or clang"), message);
  }

  @Test
  void whatTheCompilerSaidIsPassedOn() {
    Compiler compiler = find(Needs.program("cc").toString());
    MachineException failure =
        assertThrows(
            MachineException.class,
            () -> compiler.library("#include <absent.h>", KernelCache.forUser()));
    assertTrue(failure.getMessage().contains("absent.h"), failure.getMessage());
  }

  private static Compiler find(String command) {
    return Compiler.find(Map.of("GAPZERO_CC", command));
  }

  private static void assertAgrees(String command) {
    RandomGraph random = new RandomGraph(4);
    Program program = Program.of(random.formulas(100), RandomGraph.INPUTS);
    double[] parameters = random.parameters();
    Batch in = random.points(200);
    try (Backend backend = new NativeBackend(find(command), KernelCache.forUser(), 1)) {
      for (long expectedPoints : new long[] {0, Long.MAX_VALUE}) {
        Kernel kernel = backend.compile(program, expectedPoints);
        kernel.setParameters(parameters);
        Tolerances.assertAgrees(
            program, parameters, in, SamplePrograms.evaluate(kernel, program, in));
      }
    }
  }
}
