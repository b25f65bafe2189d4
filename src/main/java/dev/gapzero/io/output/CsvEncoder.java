package dev.gapzero.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/**
 * Writes CSV. With gzip each piece is a member of its own, which RFC 1952 allows: so threads pack
 * side by side, and the file is whole after every piece.
 */
final class CsvEncoder implements TableEncoder {
  private static final int USUAL_FIELD = 22;

  private final List<Column> columns;
  private final boolean packed;

  CsvEncoder(List<Column> columns, boolean packed) {
    this.columns = columns;
    this.packed = packed;
  }

  @Override
  public Cells newCells(int expectedRows) {
    return new Text(new DecimalWriter(expectedRows * columns.size() * USUAL_FIELD));
  }

  @Override
  public ByteBuffer start() {
    return pack(UTF_8.encode(CsvText.line(columns.stream().map(Column::heading).toList())));
  }

  @Override
  public void resume(FileChannel file) {}

  @Override
  public List<ByteBuffer> add(Cells rows) {
    return List.of(((Text) rows).bytes);
  }

  @Override
  public List<ByteBuffer> flush() {
    return List.of();
  }

  @Override
  public ByteBuffer end() {
    return ByteBuffer.allocate(0);
  }

  @SuppressWarnings("ByteBufferBackingArray") // the offset and the position are both used
  private ByteBuffer pack(ByteBuffer text) {
    if (!packed) {
      return text;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.remaining() / 2);
    try (GZIPOutputStream out = new QuickGzip(bytes)) {
      out.write(text.array(), text.arrayOffset() + text.position(), text.remaining());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return ByteBuffer.wrap(bytes.toByteArray());
  }

  /** Digits hardly repeat, so a longer search for matches gains little. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(ByteArrayOutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  private final class Text implements Cells {
    private final DecimalWriter out;
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private boolean inRow;

    /** The last text and its field. Most often it is the status, again and again. */
    private String text = "";

    private byte[] field = {};

    Text(DecimalWriter out) {
      this.out = out;
    }

    @Override
    public void whole(long value) {
      missing();
      out.write(value);
    }

    @Override
    public void number(double value) {
      missing();
      out.write(value);
    }

    @Override
    public void flag(boolean value) {
      text(String.valueOf(value));
    }

    @Override
    public void text(String value) {
      missing();
      if (!value.equals(text)) {
        text = value;
        field = CsvText.field(value).getBytes(UTF_8);
      }
      out.write(field);
    }

    @Override
    public void missing() {
      if (inRow) {
        out.write(',');
      }
      inRow = true;
    }

    @Override
    public void endRow() {
      out.write('\n');
      inRow = false;
    }

    @Override
    public void finish() {
      bytes = pack(out.written());
    }
  }
}
