package dev.gapzero.sweep;

import dev.gapzero.base.Internal;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Op;
import dev.gapzero.expr.TopologicalOrder;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Tells whether an input has changed by accident. Two checksums on different polynomials give 64
 * bits, and unlike a cryptographic digest they cost nothing to start.
 */
@Internal
public final class Fingerprint {
  private final CRC32 first = new CRC32();
  private final CRC32C second = new CRC32C();

  /** Checksums are quick only on long runs of bytes, and a table's cells are short. */
  private final ByteBuffer pending = ByteBuffer.allocate(4096);

  public Fingerprint add(long value) {
    room().putLong(value);
    return this;
  }

  public Fingerprint add(double value) {
    return add(Double.doubleToLongBits(value));
  }

  public Fingerprint add(String text) {
    for (int k = 0; k < text.length(); k++) {
      room().putChar(text.charAt(k));
    }
    return add((long) text.length());
  }

  /** The same as adding these characters as a text. */
  public Fingerprint addAscii(byte[] text, int from, int length) {
    for (int done = 0, count; done < length; done += count) {
      count = Math.min(length - done, room().remaining() / Character.BYTES);
      byte[] into = pending.array();
      int at = pending.position();
      for (int k = 0; k < count; k++) {
        into[at + 2 * k] = 0;
        into[at + 2 * k + 1] = text[from + done + k];
      }
      pending.position(at + 2 * count);
    }
    return add((long) length);
  }

  /** Adds what the formulas compute, so that a model's comments and layout may change. */
  Fingerprint add(List<Expr> formulas) {
    TopologicalOrder order = TopologicalOrder.of(formulas);
    for (int position = 0; position < order.size(); position++) {
      Expr node = order.node(position);
      add(node.op().name()).add((long) node.index()).add(node.value());
      for (int k = 0; k < node.arity(); k++) {
        add((long) order.position(node.operand(k)));
        add(node.op() == Op.SUM ? node.coefficient(k) : 0);
      }
    }
    formulas.forEach(formula -> add((long) order.position(formula)));
    return this;
  }

  private ByteBuffer room() {
    if (pending.remaining() < Long.BYTES) {
      flush();
    }
    return pending;
  }

  private void flush() {
    first.update(pending.array(), 0, pending.position());
    second.update(pending.array(), 0, pending.position());
    pending.clear();
  }

  @Override
  public String toString() {
    flush();
    return HexFormat.of().toHexDigits(first.getValue() << 32 | second.getValue());
  }
}
