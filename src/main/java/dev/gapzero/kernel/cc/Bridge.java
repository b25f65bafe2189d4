package dev.gapzero.kernel.cc;

import dev.gapzero.base.MachineException;
import dev.gapzero.kernel.source.KernelCache;
import dev.gapzero.kernel.source.PackedSources;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The Java side of {@code native/bridge.c}, which is built on first use like any kernel. */
final class Bridge {
  /** The JVM binds native methods once for good, so this cannot belong to a backend. */
  private static boolean linked;

  private Bridge() {}

  /**
   * Loads a kernel's library, and returns a handle to pass to {@link #entry} and {@link #close}.
   */
  static long load(byte[] library, Compiler compiler, KernelCache cache) {
    link(compiler, cache);
    return load(library, false, cache);
  }

  private static synchronized void link(Compiler compiler, KernelCache cache) {
    if (!linked) {
      load(compiler.library(PackedSources.text("native/bridge.c"), cache), true, cache);
      linked = true;
    }
  }

  /**
   * Loads a private copy, which no other run can evict or replace. Hardened systems forbid running
   * code from the temporary folder, so the cache's folder is the second choice.
   */
  private static long load(byte[] library, boolean intoJvm, KernelCache cache) {
    List<Path> folders = new ArrayList<>(List.of(Path.of(System.getProperty("java.io.tmpdir"))));
    cache.folder().ifPresent(folders::add);
    Throwable failure = null;
    for (Path folder : folders) {
      try {
        Path file = Files.createTempFile(folder, "gapzero", ".so").toAbsolutePath();
        try {
          Files.write(file, library);
          if (intoJvm) {
            System.load(file.toString());
            return 0;
          }
          return open(
              (file + "\0").getBytes(Charset.forName(System.getProperty("native.encoding"))));
        } finally {
          Files.delete(file);
        }
      } catch (IOException | UnsatisfiedLinkError e) {
        failure = e;
      } catch (IllegalCallerException e) {
        throw new MachineException(
            "this JVM denies native access; start it with --enable-native-access=ALL-UNNAMED", e);
      }
    }
    throw new MachineException(
        "a compiled kernel cannot be loaded ("
            + failure
            + "); set GAPZERO_CACHE to a private folder from which programs may run");
  }

  private static native long open(byte[] path);

  static native long entry(long library);

  static native void close(long library);

  /**
   * Runs a kernel on some points. The collector may have to wait for it, so calls are kept short.
   *
   * @param in null to work in place on {@code out}
   */
  static native void run(
      long entry,
      double @Nullable [] in,
      int inStride,
      double[] out,
      int outStride,
      int first,
      int points,
      int steps,
      double[] constants,
      int[] table,
      double[] scratch,
      int slots);
}
