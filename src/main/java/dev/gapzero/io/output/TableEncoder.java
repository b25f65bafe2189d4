package dev.gapzero.io.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns rows into the bytes of a file that is only ever appended to. A file that is cut back to the
 * end of what any call of {@link #add} or {@link #flush} returned can be continued.
 */
public interface TableEncoder {
  /** What a column holds. */
  enum Content {
    WHOLE,
    NUMBER,
    FLAG,
    TEXT
  }

  /** A column of a table. */
  record Column(String heading, Content content) {}

  /** Some rows, filled a cell at a time. Each thread may fill its own. */
  interface Cells {
    void whole(long value);

    void number(double value);

    /** NaN is a missing value. */
    default void numberIfKnown(double value) {
      if (Double.isNaN(value)) {
        missing();
      } else {
        number(value);
      }
    }

    void flag(boolean value);

    void text(String value);

    void missing();

    void endRow();

    /** Does whatever work is left that needs no other rows. */
    void finish();
  }

  /** Any thread may call this; the other methods are for one thread. */
  Cells newCells(int expectedRows);

  /** The start of a new file. */
  ByteBuffer start();

  /** Prepares to go on with a file, all of which an encoder like this one has written. */
  void resume(FileChannel file) throws IOException;

  /** Returns the bytes of all rows that were added and not yet returned, or none for now. */
  List<ByteBuffer> add(Cells rows);

  /** Returns the bytes of any rows that were held back. */
  List<ByteBuffer> flush();

  /** What follows the last row. */
  ByteBuffer end();

  /** Writes a whole file that holds just these rows. */
  default void writeWhole(Cells rows, WritableByteChannel out) throws IOException {
    rows.finish();
    List<ByteBuffer> pieces = new ArrayList<>(List.of(start()));
    pieces.addAll(add(rows));
    pieces.addAll(flush());
    pieces.add(end());
    for (ByteBuffer piece : pieces) {
      while (piece.hasRemaining()) {
        out.write(piece);
      }
    }
  }
}
