package dev.gapzero.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.io.text.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * A table's bytes in a file that can be read twice: the file itself, or a temporary copy if it is a
 * pipe, is packed with gzip, or is in an encoding that was named. Its first bytes tell its kind.
 */
final class TableBytes implements AutoCloseable {
  enum FileType {
    TEXT,
    WORKBOOK,
    PARQUET
  }

  /** Tables of numbers shrink up to about 20 times. Far more is a file made to fill the disk. */
  private static final int MOST_EXPANSION = 100;

  private static final int BLOCK = 1 << 16;

  private interface Filling {
    void into(OutputStream out) throws IOException;
  }

  /** What messages call the table. */
  final String name;

  final FileType kind;
  private final List<Path> copies = new ArrayList<>();
  private Path file;

  TableBytes(Path path, @Nullable Charset encoding) {
    name = FileKinds.isStandardStream(path) ? "standard input" : path.toString();
    file = path;
    try {
      kind = prepare(encoding);
    } catch (IOException | RuntimeException e) {
      close();
      throw e instanceof RuntimeException known
          ? known
          : new MachineException(
              name + ": cannot copy it (" + e.getMessage() + "); free some temporary space", e);
    }
  }

  Path file() {
    return file;
  }

  private FileType prepare(@Nullable Charset encoding) throws IOException {
    if (FileKinds.isStandardStream(file)) {
      replace(System.in::transferTo);
    } else if (FileKinds.isStream(file) && !Files.isDirectory(file)) {
      replace(out -> Files.copy(file, out));
    }
    TextFiles.open(file).close(); // refuses, with the reason, what cannot be read
    if (FileKinds.startsWith(file, "\u001f\u008b")) {
      replace(this::gunzip);
    }
    if (FileKinds.startsWith(file, "\u00d0\u00cf\u0011\u00e0")) {
      throw refusal("this is an .xls workbook, or one with a password; save it as plain .xlsx");
    }
    if (FileKinds.startsWith(file, "PK\u0003\u0004")) {
      checkWorkbook();
      return FileType.WORKBOOK;
    }
    if (FileKinds.startsWith(file, "PAR1\u0015")) {
      return FileType.PARQUET;
    }
    if (encoding != null) {
      replace(out -> transcode(encoding, out));
    }
    return FileType.TEXT;
  }

  private void replace(Filling filling) throws IOException {
    Path copy = Files.createTempFile("gapzero", ".table");
    copies.add(copy);
    try (OutputStream out = Files.newOutputStream(copy)) {
      filling.into(out);
    }
    file = copy;
  }

  private void gunzip(OutputStream out) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file), BLOCK)) {
      expand(in, out, 0);
    } catch (ZipException | EOFException e) {
      throw new InputException(
          Place.of(name), "this gzip file is damaged or cut short; make it again", e);
    }
  }

  /** Sizes in an archive's directory may be false, so each part is also unpacked and counted. */
  private void checkWorkbook() {
    try (ZipFile zip = new ZipFile(file.toFile(), ISO_8859_1)) {
      List<? extends ZipEntry> entries = Collections.list(zip.entries());
      allow(entries.stream().mapToDouble(entry -> (double) entry.getSize()).sum());
      if (entries.stream()
          .noneMatch(entry -> entry.getName().matches("(?i).*workbook[^/]*\\.xml"))) {
        throw refusal("this archive is no .xlsx workbook; unpack it, or save it as .xlsx or CSV");
      }
      long total = 0;
      for (ZipEntry entry : entries) {
        try (InputStream in = zip.getInputStream(entry)) {
          total = expand(in, OutputStream.nullOutputStream(), total);
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          Place.of(name), "this workbook is damaged or cut short; save it again", e);
    }
  }

  private long expand(InputStream in, OutputStream out, long before) throws IOException {
    byte[] block = new byte[BLOCK];
    long total = before;
    for (int count = in.read(block); count >= 0; count = in.read(block)) {
      total += count;
      allow((double) total);
      out.write(block, 0, count);
    }
    return total;
  }

  private void allow(double expanded) throws IOException {
    if (expanded > TextFiles.MOST_BYTES && expanded > MOST_EXPANSION * (double) Files.size(file)) {
      throw refusal(
          "it expands past the limit of "
              + (TextFiles.MOST_BYTES >> 20)
              + " MB or "
              + MOST_EXPANSION
              + " times its size; if it is the file you meant, give it as plain CSV");
    }
  }

  private void transcode(Charset encoding, OutputStream out) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      Writer text = new OutputStreamWriter(out, UTF_8);
      new InputStreamReader(in, encoding.newDecoder()).transferTo(text);
      text.flush();
    } catch (CharacterCodingException e) {
      throw new InputException(
          Place.of(name),
          "this is not text in " + encoding + "; name another " + Control.ENCODING + ", or none",
          e);
    }
  }

  /** Whether its code page has to be guessed, as it is neither UTF-8 nor UTF-16 nor UTF-32. */
  boolean isLegacy() {
    if (kind != FileType.TEXT) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file);
        Reader strict = Files.newBufferedReader(file)) {
      int first = in.read();
      int second = in.read();
      if (first != 0 && second != 0 && first + second != 0xFF + 0xFE) {
        strict.transferTo(Writer.nullWriter());
      }
      return false;
    } catch (CharacterCodingException notUtf8) {
      return true;
    } catch (IOException e) {
      throw new MachineException(name + ": cannot read it (" + e.getMessage() + ")", e);
    }
  }

  private InputException refusal(String reason) {
    return new InputException(Place.of(name), reason);
  }

  @Override
  public void close() {
    for (Path copy : copies) {
      if (!copy.toFile().delete()) {
        copy.toFile().deleteOnExit();
      }
    }
  }
}
