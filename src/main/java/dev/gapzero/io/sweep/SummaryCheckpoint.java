package dev.gapzero.io.sweep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gapzero.io.output.OutputFile;
import dev.gapzero.sweep.SummaryAccumulator;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * The state of a summary, kept beside its file. It holds a line with the format's version, the
 * sweep's fingerprints and backend, the accumulator, and a CRC-32C of all that. A new state is
 * flushed to a draft, which then replaces the old one, so a crash leaves one of the two whole.
 */
final class SummaryCheckpoint {
  private static final byte[] HEAD = (CheckpointFiles.SUMMARY_TITLE + "1\n").getBytes(ISO_8859_1);

  private static final long SHORTEST_PAUSE_NANOS = 100_000_000;
  private static final long LONGEST_PAUSE_NANOS = 60_000_000_000L;

  private static final int PAUSES_IN_TIME_SPENT = 25;

  /** A pause is at least so many times as long as the save before it. */
  private static final int SAVES_IN_A_PAUSE = 100;

  private final Path file;
  private final SweepIdentity identity;
  private final long opened = System.nanoTime();
  private long due = opened;

  /** Refuses if a file of the checkpoint's name is someone else's. */
  SummaryCheckpoint(Path summary, SweepIdentity identity) {
    file = CheckpointFiles.beside(summary);
    this.identity = identity;
    CheckpointFiles.requireOwn(file, CheckpointFiles.SUMMARY_TITLE, CheckpointFiles.ROWS_TITLE);
  }

  /**
   * Puts what the same sweep saved into the accumulator, and returns the backend that solved it.
   */
  String restore(SummaryAccumulator into) {
    if (!Files.exists(file)) {
      return "auto";
    }
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
      requireChecksum();
      DataInputStream in = new DataInputStream(bytes);
      if (!Arrays.equals(HEAD, in.readNBytes(HEAD.length))) {
        throw new IOException("another format");
      }
      Optional<String> change =
          identity.changeSince(new SweepIdentity(in.readUTF(), in.readUTF(), in.readUTF()));
      if (change.isPresent()) {
        throw CheckpointFiles.changed(file, change.get());
      }
      String backend = in.readUTF();
      into.read(in);
      return backend;
    } catch (IOException unreadable) {
      throw CheckpointFiles.damaged(file);
    }
  }

  private void requireChecksum() throws IOException {
    try (CheckedInputStream in =
        new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), new CRC32C())) {
      in.skipNBytes(Files.size(file) - Integer.BYTES);
      if ((int) in.getChecksum().getValue() != new DataInputStream(in).readInt()) {
        throw new IOException("a wrong checksum");
      }
    }
  }

  /** Saves often at first, and later so that saving and a crash each cost about 2% of the time. */
  void saveIfDue(SummaryAccumulator state, String backend) {
    long start = System.nanoTime();
    if (start - due >= 0) {
      save(state, backend);
      long now = System.nanoTime();
      long pause = Math.min((now - opened) / PAUSES_IN_TIME_SPENT, LONGEST_PAUSE_NANOS);
      due = now + Math.max(Math.max(SHORTEST_PAUSE_NANOS, pause), SAVES_IN_A_PAUSE * (now - start));
    }
  }

  void save(SummaryAccumulator state, String backend) {
    try {
      OutputFile.replace(file, ".tmp", true, out -> write(state, backend, out));
    } catch (IOException e) {
      throw CheckpointFiles.unwritable(file, e);
    }
  }

  private void write(SummaryAccumulator state, String backend, OutputStream bytes)
      throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(bytes, new CRC32C());
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
    out.write(HEAD);
    for (String line :
        List.of(identity.model(), identity.scenarios(), identity.options(), backend)) {
      out.writeUTF(line);
    }
    state.write(out);
    out.flush();
    checked.write(ByteBuffer.allocate(4).putInt((int) checked.getChecksum().getValue()).array());
  }
}
