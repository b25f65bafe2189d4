package dev.gapzero.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs the Python package and the jars into a wheel (PEP 427), so that Maven needs no Python. */
public final class WheelWriter {
  private static final String TAG = "py3-none-any";

  private WheelWriter() {}

  /**
   * Takes the project's folder, its jar, and its version. The other jars are those on the class
   * path, and the wheel goes beside the project's.
   */
  public static void main(String[] args) throws IOException, NoSuchAlgorithmException {
    Path project = Path.of(args[0]);
    Path jar = Path.of(args[1]);
    String version = args[2].replace("-SNAPSHOT", ".dev0");
    String info = "gapzero-" + version + ".dist-info/";
    Map<String, byte[]> files = new TreeMap<>();
    addFolder(files, project.resolve("src/python/gapzero"), "gapzero/");
    addFolder(files, project.resolve("src/dist/bin"), "gapzero/home/bin/");
    String jars = jar + File.pathSeparator + System.getProperty("java.class.path");
    for (String entry : jars.split(File.pathSeparator, -1)) {
      Path file = Path.of(entry);
      if (Files.isRegularFile(file)) {
        files.put("gapzero/home/lib/" + file.getFileName(), Files.readAllBytes(file));
      }
    }
    String metadata = Files.readString(project.resolve("src/python/METADATA.in"));
    files.put(info + "METADATA", metadata.replace("@VERSION@", version).getBytes(UTF_8));
    files.put(
        info + "WHEEL",
        ("Wheel-Version: 1.0\nGenerator: gapzero\nRoot-Is-Purelib: true\nTag: " + TAG + "\n")
            .getBytes(UTF_8));
    files.put(
        info + "entry_points.txt",
        "[console_scripts]\ngapzero = gapzero.__main__:main\n".getBytes(UTF_8));
    files.put(info + "RECORD", (record(files) + info + "RECORD,,\n").getBytes(UTF_8));
    write(files, jar.resolveSibling("gapzero-" + version + "-" + TAG + ".whl"));
  }

  private static void addFolder(Map<String, byte[]> files, Path folder, String prefix)
      throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path file : entries.filter(Files::isRegularFile).toList()) {
        files.put(prefix + file.getFileName(), Files.readAllBytes(file));
      }
    }
  }

  private static String record(Map<String, byte[]> files) throws NoSuchAlgorithmException {
    MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
    Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
    StringBuilder lines = new StringBuilder();
    files.forEach(
        (name, bytes) ->
            lines.append(
                name
                    + ",sha256="
                    + base64.encodeToString(sha256.digest(bytes))
                    + ","
                    + bytes.length
                    + "\n"));
    return lines.toString();
  }

  /** Nearly all bytes are jars, which are compressed already. */
  private static void write(Map<String, byte[]> files, Path wheel) throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(wheel)))) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    }
  }
}
