package dev.gapzero.io.sweep;

import dev.gapzero.base.MachineException;
import dev.gapzero.io.sweep.Checkpoint.Mark;
import dev.gapzero.io.text.FileKinds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/** What a sweep keeps of its output file. Working this out changes nothing on the disk. */
final class Resumption {
  private final Path path;
  private final SweepIdentity identity;
  private final String backend;
  private final List<Mark> marks;

  private Resumption(Path path, SweepIdentity identity, String backend, List<Mark> marks) {
    this.path = path;
    this.identity = identity;
    this.backend = backend;
    this.marks = marks;
  }

  /** Keeps nothing. */
  static Resumption none(Path path, SweepIdentity identity) {
    if (!FileKinds.isStream(path)) {
      CheckpointFiles.requireOwn(CheckpointFiles.beside(path), CheckpointFiles.ROWS_TITLE);
    }
    return new Resumption(path, identity, "auto", List.of());
  }

  /**
   * Keeps all that the same sweep wrote before, and refuses the output of any other.
   *
   * @param formerModel gives the fingerprint that the first release gave the model
   */
  static Resumption of(
      Path path, SweepIdentity identity, Supplier<String> formerModel, Consumer<String> notes) {
    try {
      if (!Files.isRegularFile(path) || Files.size(path) == 0) {
        return none(path, identity);
      }
      if (!Files.isRegularFile(CheckpointFiles.beside(path))) {
        throw CheckpointFiles.missing(path);
      }
      Checkpoint earlier = Checkpoint.read(CheckpointFiles.beside(path));
      Optional<String> change = identity.changeSince(earlier.identity());
      if (change.isPresent()) {
        SweepIdentity former =
            new SweepIdentity(formerModel.get(), identity.scenarios(), identity.options());
        change = former.changeSince(earlier.identity());
      }
      if (change.isPresent()) {
        throw CheckpointFiles.changed(path, change.get());
      }
      List<Mark> sound = soundMarks(path, earlier.marks());
      if (sound.isEmpty()
          && !earlier.marks().isEmpty()
          && Files.size(path) >= earlier.marks().get(0).bytes()) {
        throw CheckpointFiles.startAgain(path, "cannot resume, as its header has changed;");
      }
      if (sound.size() < earlier.marks().size()) {
        notes.accept(path + " was cut short or changed; the rows from there on are solved again");
      }
      return new Resumption(path, identity, earlier.backend(), sound);
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** The backend that wrote what is kept, or {@code auto}. */
  String backend() {
    return backend;
  }

  Path path() {
    return path;
  }

  SweepIdentity identity() {
    return identity;
  }

  List<Mark> marks() {
    return marks;
  }

  private static List<Mark> soundMarks(Path path, List<Mark> marks) throws IOException {
    List<Mark> sound = new ArrayList<>();
    CRC32C checksum = new CRC32C();
    try (FileChannel channel = FileChannel.open(path)) {
      for (Mark mark : marks) {
        readUpTo(mark.bytes(), channel, checksum);
        if (channel.position() != mark.bytes() || checksum.getValue() != mark.checksum()) {
          break;
        }
        sound.add(mark);
      }
    }
    return sound;
  }

  /** Reads on to a position, or to the end if that comes first. */
  static void readUpTo(long end, FileChannel channel, CRC32C checksum) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    while (channel.position() < end) {
      buffer.clear().limit((int) Math.min(buffer.capacity(), end - channel.position()));
      if (channel.read(buffer) < 0) {
        return;
      }
      checksum.update(buffer.flip());
    }
  }

  private static MachineException unreadable(Path path, IOException cause) {
    return new MachineException(
        path + ": cannot read it or its checkpoint (" + cause + "); check the permissions", cause);
  }
}
