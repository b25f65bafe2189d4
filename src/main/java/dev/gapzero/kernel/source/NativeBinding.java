package dev.gapzero.kernel.source;

import dev.gapzero.base.MachineException;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Loads JCuda's and JOCL's classes safely. Left to themselves, they unpack their native library to
 * a fixed name in the shared temporary folder and load whatever is there: a file cut short by a
 * full disk kills the JVM, and another user's file would run as ours.
 */
public final class NativeBinding {
  private static final String TEMPORARY = "java.io.tmpdir";
  private static final String PREFIX = "gapzero-binding";

  /** More than any of the libraries takes. */
  private static final int ROOM_BYTES = 2 << 20;

  private static final long STALE_MILLIS = 3_600_000;

  /** A class is initialised once for good, so this cannot belong to a backend. */
  private static final List<String> loaded = new ArrayList<>();

  private NativeBinding() {}

  /**
   * Whether the system may have one of these shared libraries. It is false only where the system's
   * own list of libraries says so.
   */
  public static boolean mayFind(String... libraries) {
    Map<String, String> environment = System.getenv();
    String system = System.getProperty("os.name");
    if (system.startsWith("Windows")) {
      String root = environment.getOrDefault("SystemRoot", "C:\\Windows");
      return isIn(root + "\\System32" + File.pathSeparator + System.getenv("PATH"), libraries);
    }
    if (!system.equals("Linux")) {
      return true;
    }
    String usual = ":/lib:/lib64:/usr/lib:/usr/lib64:/usr/lib/x86_64-linux-gnu";
    if (isIn(environment.getOrDefault("LD_LIBRARY_PATH", "") + usual, libraries)) {
      return true;
    }
    try {
      String known = Files.readString(Path.of("/etc/ld.so.cache"), StandardCharsets.ISO_8859_1);
      return Stream.of(libraries).anyMatch(library -> known.contains(library + '\0'));
    } catch (IOException noList) {
      return true;
    }
  }

  private static boolean isIn(String path, String[] libraries) {
    return Stream.of(path.split(File.pathSeparator))
        .anyMatch(folder -> Stream.of(libraries).anyMatch(name -> new File(folder, name).exists()));
  }

  /**
   * Initialises a binding's class while the temporary folder is a new private one. That lies in the
   * usual temporary folder or, if that is full or forbids running code, in the kernel cache's.
   *
   * @throws LinkageError if the class or its library does not load
   */
  public static synchronized void load(Class<?> binding) {
    if (loaded.contains(binding.getName())) {
      return;
    }
    String usual = System.getProperty(TEMPORARY);
    File folder = privateFolder(Path.of(usual));
    System.setProperty(TEMPORARY, folder.getPath());
    try {
      Class.forName(binding.getName(), true, binding.getClassLoader());
      loaded.add(binding.getName());
    } catch (ClassNotFoundException e) {
      throw new LinkageError(binding.getName(), e);
    } finally {
      System.setProperty(TEMPORARY, usual);
      if (!delete(folder)) {
        deleteStaleSiblings(folder);
      }
    }
  }

  private static File privateFolder(Path temporary) {
    try {
      return usableFolderIn(temporary);
    } catch (IOException first) {
      try {
        return usableFolderIn(KernelCache.forUser().folder().orElseThrow(() -> first));
      } catch (IOException second) {
        throw new MachineException(
            "its library cannot be unpacked in "
                + temporary
                + " ("
                + first.getMessage()
                + "); make room there, or set GAPZERO_CACHE to a private folder from which"
                + " programs may run",
            first);
      }
    }
  }

  private static File usableFolderIn(Path parent) throws IOException {
    File folder = Files.createTempDirectory(parent, PREFIX).toAbsolutePath().toFile();
    try {
      // This also has java.io note the usual temporary folder before that is changed.
      File probe = File.createTempFile("probe", null, folder);
      Files.write(probe.toPath(), new byte[ROOM_BYTES]);
      if (!probe.setExecutable(true) || !probe.canExecute()) {
        throw new IOException("programs may not run from there");
      }
      Files.delete(probe.toPath());
      return folder;
    } catch (IOException e) {
      delete(folder);
      throw e;
    }
  }

  private static boolean delete(File folder) {
    File[] files = folder.listFiles();
    boolean emptied = true;
    for (File file : files == null ? new File[0] : files) {
      emptied &= file.delete();
    }
    return emptied && folder.delete();
  }

  /** Windows keeps a library that is loaded, so each run clears away those of earlier ones. */
  private static void deleteStaleSiblings(File folder) {
    File parent = folder.getParentFile();
    File[] siblings = parent == null ? null : parent.listFiles();
    for (File sibling : siblings == null ? new File[0] : siblings) {
      if (sibling.getName().startsWith(PREFIX)
          && !Files.isSymbolicLink(sibling.toPath())
          && sibling.lastModified() < folder.lastModified() - STALE_MILLIS) {
        delete(sibling);
      }
    }
  }
}
