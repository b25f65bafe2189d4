package dev.gapzero.io.sweep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gapzero.sweep.StatusCounts;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The journal beside a sweep's output: which sweep it is, and then marks of how far it has come.
 *
 * <p>Each mark holds a checksum of the output up to it. So neither file needs flushing to disk:
 * whatever a crash has left of the two, the last mark that fits is a sound place to go on from.
 */
record Checkpoint(SweepIdentity identity, String backend, List<Mark> marks) {
  private static final int FORMAT = 1;
  private static final int HEAD_LINES = 5;
  private static final Pattern MARK = Pattern.compile("mark( \\d{1,18}){7}");

  /** After so many bytes, whose CRC-32C this is, the output held these rows. */
  record Mark(long bytes, long checksum, StatusCounts counts) {
    String line() {

      StringBuilder line = new StringBuilder("mark");
      for (long number :
          new long[] {
            bytes,
            checksum,
            counts.solved(),
            counts.noSolution(),
            counts.notFound(),
            counts.limit(),
            counts.invalid()
          }) {
        line.append(' ').append(number);
      }
      return line.append('\n').toString();
    }

    static Mark parse(String line) {
      long[] n = Stream.of(line.split(" ", -1)).skip(1).mapToLong(Long::parseLong).toArray();
      return new Mark(n[0], n[1], new StatusCounts(n[2], n[3], n[4], n[5], n[6]));
    }
  }

  static Checkpoint read(Path file) throws IOException {
    String text = Files.readString(file, ISO_8859_1);
    List<String> lines = text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
    if (lines.size() < HEAD_LINES || !lines.get(0).equals(CheckpointFiles.ROWS_TITLE + FORMAT)) {
      throw CheckpointFiles.damaged(file);
    }
    List<Mark> marks = new ArrayList<>();
    for (int k = HEAD_LINES; k < lines.size() && MARK.matcher(lines.get(k)).matches(); k++) {
      marks.add(Mark.parse(lines.get(k)));
    }
    SweepIdentity identity = new SweepIdentity(value(lines, 1), value(lines, 2), value(lines, 3));
    return new Checkpoint(identity, value(lines, 4), marks);
  }

  private static String value(List<String> lines, int k) {
    return lines.get(k).substring(lines.get(k).indexOf(' ') + 1);
  }

  /** Writes over the file's start and then cuts it, so that a crash between leaves it sound. */
  void write(Path file) throws IOException {
    StringBuilder text = new StringBuilder(CheckpointFiles.ROWS_TITLE).append(FORMAT);
    text.append("\nmodel ").append(identity.model());
    text.append("\nscenarios ").append(identity.scenarios());
    text.append("\noptions ").append(identity.options());
    text.append("\nbackend ").append(backend).append('\n');
    marks.forEach(mark -> text.append(mark.line()));
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.write(text.toString().getBytes(ISO_8859_1));
      out.setLength(text.length());
    }
  }

  static void append(Path file, Mark mark) throws IOException {
    Files.writeString(file, mark.line(), ISO_8859_1, StandardOpenOption.APPEND);
  }
}
