package dev.gapzero.io.sweep;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.gapzero.base.InputException;
import dev.gapzero.base.MachineException;
import dev.gapzero.base.Place;
import dev.gapzero.io.output.TableEncoder;
import dev.gapzero.io.sweep.Checkpoint.Mark;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.sweep.StatusCounts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;

/** A sweep's output, and the marks in its {@link Checkpoint}. A pipe or a device gets no marks. */
final class ResultFile implements AutoCloseable {
  private static final long SHORTEST_PAUSE_NANOS = 20_000_000;
  private static final long LONGEST_PAUSE_NANOS = 10_000_000_000L;

  private static final int PAUSES_IN_TIME_SPENT = 50;

  /** An encoder may hold rows back for at least this long, to gather a block of useful size. */
  private static final long SHORTEST_HOLD_NANOS = 2_000_000_000;

  private final Path path;
  private final boolean journaled;
  private final TableEncoder encoder;
  private final WritableByteChannel channel;
  private final CRC32C checksum = new CRC32C();
  private final long opened = System.nanoTime();
  private long lastMarked = opened;
  private long lastWritten = opened;
  private boolean unmarked;
  private boolean failed;
  private long bytes;
  private StatusCounts appended = StatusCounts.NONE;
  private StatusCounts written = StatusCounts.NONE;

  /**
   * Cuts the file back to what the resumption keeps, and starts it if that is nothing.
   *
   * @param standardOutput takes the place of a file named {@code -}
   */
  ResultFile(
      Resumption from, String backend, TableEncoder encoder, WritableByteChannel standardOutput) {
    path = from.path();
    this.encoder = encoder;
    journaled = !FileKinds.isStream(path);
    try {
      channel = FileKinds.isStandardStream(path) ? standardOutput : open();
    } catch (IOException e) {
      throw failure(e);
    }
    try {
      if (journaled && channel instanceof FileChannel file) {
        lock(file);
        keep(file, from.marks());
        new Checkpoint(from.identity(), backend, from.marks()).write(CheckpointFiles.beside(path));
      }
      if (bytes == 0) {
        write(List.of(encoder.start()));
        mark();
      }
    } catch (IOException | RuntimeException e) {
      throw abandon(e);
    }
  }

  /** The rows that were kept or appended. */
  StatusCounts counts() {
    return appended;
  }

  /** Marks come often at first, and later so that a crash costs about 2% of the time spent. */
  void append(ResultFormat.FormattedRows lines) {
    try {
      appended = appended.plus(lines.counts());
      write(encoder.add(lines.cells()));
      long now = System.nanoTime();
      long pause =
          Math.max(
              SHORTEST_PAUSE_NANOS,
              Math.min((now - opened) / PAUSES_IN_TIME_SPENT, LONGEST_PAUSE_NANOS));
      if (now - lastWritten >= Math.max(pause, SHORTEST_HOLD_NANOS)) {
        write(encoder.flush());
      }
      if (unmarked && now - lastMarked >= pause) {
        mark();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The file's end comes after the last mark, so that a resumed sweep cuts it off again. */
  @Override
  public void close() {
    try (channel) {
      if (!failed) {
        write(encoder.flush());
        if (unmarked) {
          mark();
        }
        write(List.of(encoder.end()));
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private FileChannel open() throws IOException {
    return journaled ? FileChannel.open(path, CREATE, READ, WRITE) : FileChannel.open(path, WRITE);
  }

  private void lock(FileChannel file) {
    try {
      if (file.tryLock() != null) {
        return;
      }
    } catch (IOException noLocksOnThisFileSystem) {
      return;
    } catch (OverlappingFileLockException heldInThisProcess) {
      // It is refused below, like a lock held by another process.
    }
    throw new InputException(
        Place.of(path.toString()), "another sweep is writing this file; wait for it, or stop it");
  }

  private void keep(FileChannel file, List<Mark> marks) throws IOException {
    if (!marks.isEmpty()) {
      bytes = marks.get(marks.size() - 1).bytes();
      written = marks.get(marks.size() - 1).counts();
      appended = written;
    }
    file.truncate(bytes);
    Resumption.readUpTo(bytes, file, checksum);
    encoder.resume(file);
  }

  /** If the write fails half way, nothing more is written or marked. */
  private void write(List<ByteBuffer> pieces) throws IOException {
    if (pieces.isEmpty()) {
      return;
    }
    failed = true;
    for (ByteBuffer piece : pieces) {
      checksum.update(piece.duplicate());
      while (piece.hasRemaining()) {
        bytes += channel.write(piece);
      }
    }
    failed = false;
    written = appended;
    lastWritten = System.nanoTime();
    unmarked = true;
  }

  private void mark() throws IOException {
    unmarked = false;
    lastMarked = System.nanoTime();
    if (journaled) {
      Checkpoint.append(
          CheckpointFiles.beside(path), new Mark(bytes, checksum.getValue(), written));
    }
  }

  private RuntimeException abandon(Exception cause) {
    try {
      channel.close();
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
    return cause instanceof RuntimeException known ? known : failure(cause);
  }

  private MachineException failure(Exception cause) {
    if (journaled) {
      return CheckpointFiles.unwritable(path, cause);
    }
    String name = FileKinds.isStandardStream(path) ? "standard output" : path.toString();
    return new MachineException(name + ": cannot write it (" + cause.getMessage() + ")", cause);
  }
}
