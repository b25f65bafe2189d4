package dev.gapzero.kernel.cc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.Control;
import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.Tool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The system's C compiler, set up for this processor. */
final class Compiler {
  /**
   * None of these changes a result: no reassociation, no fusing, and subnormal numbers are kept.
   */
  private static final List<String> FLAGS =
      List.of("-fno-fast-math", "-ffp-contract=off", "-fno-math-errno", "-fPIC", "-pipe", "-w");

  private static final String REMEDY =
      "; install gcc or clang (on Debian, apt install gcc libc6-dev), or name one in GAPZERO_CC";

  private final List<String> command;

  /** Its macros, which tell its version, the C library's, and the processor's features. */
  private final String macros;

  /** Throws unless the command works. */
  Compiler(List<String> program) {
    for (String word : program) {
      // No later flag undoes all of these: a library so linked flushes the JVM's subnormals too.
      if (word.matches("-Ofast|-ffast-math|-funsafe-math-optimizations|-mdaz-ftz")) {
        throw new MachineException(word + " would change the arithmetic");
      }
    }
    command = new ArrayList<>(program);
    command.addAll(FLAGS);
    // On ARM, NEON and its fused multiply-add are always there.
    if (List.of("amd64", "x86_64").contains(System.getProperty("os.arch"))) {
      command.addAll(List.of("-march=native", "-mprefer-vector-width=512"));
    }
    macros =
        new String(Tool.compile(with(List.of("-dM", "-E")), "#include <limits.h>", ".c"), UTF_8);
    if (!defines("__GNUC__")) {
      throw new MachineException(program.get(0) + " is neither gcc nor clang");
    }
  }

  /** The compiler that {@code GAPZERO_CC} names, or else the first usual one that works. */
  static Compiler find(Map<String, String> environment) {
    if (System.getProperty("os.name").startsWith("Windows")) {
      throw new MachineException(
          "it does not run on Windows; use WSL, or " + Control.BACKEND.with("java"));
    }
    String chosen = environment.getOrDefault("GAPZERO_CC", "").strip();
    List<String> reasons = new ArrayList<>();
    for (String candidate : chosen.isEmpty() ? List.of("cc", "gcc", "clang") : List.of(chosen)) {
      try {
        return new Compiler(List.of(candidate.split("\\s+", -1)));
      } catch (MachineException e) {
        reasons.add(e.getMessage());
      }
    }
    throw new MachineException("no C compiler works (" + String.join(", ", reasons) + ")" + REMEDY);
  }

  /** The instruction set and the compiler, for people. */
  String description() {
    String vectors =
        defines("__AVX512DQ__")
            ? "AVX-512"
            : defines("__AVX2__") && defines("__FMA__")
                ? "AVX2"
                : defines("__aarch64__") ? "NEON" : "two lanes";
    String name =
        defines("__clang__") ? "clang " + macro("__clang_major__") : "gcc " + macro("__GNUC__");
    return "CPU (" + vectors + ", " + name + ")";
  }

  /** A shared library, from the cache if it is there. */
  byte[] library(String source, KernelCache cache) {
    List<String> full = with(List.of("-O2", "-shared"));
    try {
      return cache.get(
          List.of(String.join("\n", full), macros, source),
          () -> Tool.compile(full, source, ".c", "-lm"));
    } catch (MachineException e) {
      throw new MachineException(e.getMessage() + REMEDY, e);
    }
  }

  private List<String> with(List<String> flags) {
    List<String> full = new ArrayList<>(command);
    full.addAll(flags);
    return full;
  }

  private boolean defines(String name) {
    return !macro(name).isEmpty();
  }

  private String macro(String name) {
    String start = "#define " + name + " ";
    int at = macros.indexOf(start);
    return at < 0 ? "" : macros.substring(at + start.length(), macros.indexOf('\n', at));
  }
}
