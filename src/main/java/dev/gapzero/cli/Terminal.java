package dev.gapzero.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.function.BooleanSupplier;

/**
 * A command's link to its user.
 *
 * @param out for results, and nothing else
 * @param err for progress and messages
 * @param interactive whether a person is watching, so that a progress bar makes sense
 * @param interrupted true once the user has pressed Ctrl-C
 */
record Terminal(
    PrintWriter out, PrintWriter err, boolean interactive, BooleanSupplier interrupted) {
  static Terminal silent() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    return new Terminal(nowhere, nowhere, false, () -> false);
  }

  /** Standard output, for pieces of UTF-8 text that hold whole characters. It is never closed. */
  WritableByteChannel outAsBytes() {
    return new WritableByteChannel() {
      @Override
      public int write(ByteBuffer text) throws IOException {
        byte[] bytes = new byte[text.remaining()];
        text.get(bytes);
        out.write(new String(bytes, UTF_8));
        if (out.checkError()) {
          throw new IOException("the pipe is closed or the disk is full");
        }
        return bytes.length;
      }

      @Override
      public boolean isOpen() {
        return true;
      }

      @Override
      public void close() {}
    };
  }

  void note(String note) {
    err.println("note: " + note);
    err.flush();
  }
}
