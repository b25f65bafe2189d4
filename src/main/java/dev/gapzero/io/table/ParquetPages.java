package dev.gapzero.io.table;

import dev.gapzero.io.text.TextFiles;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/** The pages of one column of a row group, read and unpacked one at a time. */
final class ParquetPages implements PageReader {
  private final ColumnMetaData column;
  private final InputStream in;
  private @Nullable PageHeader ahead;

  ParquetPages(FileChannel file, ColumnMetaData column) {
    this.column = column;
    long dictionary = column.getDictionary_page_offset();
    long data = column.getData_page_offset();
    in =
        new BufferedInputStream(
            from(file, dictionary > 0 && dictionary < data ? dictionary : data));
  }

  /** The file from a position on. Several such streams may share one channel. */
  static InputStream from(FileChannel file, long start) {
    return new InputStream() {
      private long position = start;

      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int count = file.read(ByteBuffer.wrap(into, offset, length), position);
        position += Math.max(0, count);
        return count;
      }
    };
  }

  @Override
  public long getTotalValueCount() {
    return column.getNum_values();
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    try {
      PageHeader header = Util.readPageHeader(in);
      DictionaryPageHeader dictionary = header.getDictionary_page_header();
      if (dictionary == null) {
        ahead = header;
        return null;
      }
      if (dictionary.getNum_values() > header.getUncompressed_page_size()) {
        throw new IOException("a dictionary has more entries than bytes");
      }
      return new DictionaryPage(
          unpack(body(header), 0, header),
          dictionary.getNum_values(),
          encoding(dictionary.getEncoding()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public DataPage readPage() {
    try {
      PageHeader header = ahead == null ? Util.readPageHeader(in) : ahead;
      ahead = null;
      return header.isSetData_page_header() ? firstVersion(header) : secondVersion(header);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage firstVersion(PageHeader header) throws IOException {
    DataPageHeader page = header.getData_page_header();
    return new DataPageV1(
        unpack(body(header), 0, header),
        page.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        encoding(page.getRepetition_level_encoding()),
        encoding(page.getDefinition_level_encoding()),
        encoding(page.getEncoding()));
  }

  /** Here the levels come first, and are never compressed. */
  private DataPage secondVersion(PageHeader header) throws IOException {
    DataPageHeaderV2 page = header.getData_page_header_v2();
    if (page == null) {
      throw new IOException("a page of data is missing");
    }
    byte[] body = body(header);
    int repetition = page.getRepetition_levels_byte_length();
    int levels = repetition + page.getDefinition_levels_byte_length();
    return DataPageV2.uncompressed(
        page.getNum_rows(),
        page.getNum_nulls(),
        page.getNum_values(),
        BytesInput.from(body, 0, repetition),
        BytesInput.from(body, repetition, levels - repetition),
        encoding(page.getEncoding()),
        page.isIs_compressed() && levels < body.length
            ? unpack(body, levels, header)
            : BytesInput.from(body, levels, body.length - levels),
        null);
  }

  private byte[] body(PageHeader header) throws IOException {
    int size = header.getCompressed_page_size();
    if (Math.max(size, header.getUncompressed_page_size()) > TextFiles.MOST_BYTES) {
      throw new IOException(
          "a page expands past the limit of " + (TextFiles.MOST_BYTES >> 20) + " MB");
    }
    byte[] body = in.readNBytes(size);
    if (body.length < size) {
      throw new EOFException("it is cut short");
    }
    return body;
  }

  private BytesInput unpack(byte[] body, int from, PageHeader header) throws IOException {
    int size = header.getUncompressed_page_size() - from;
    return switch (column.getCodec()) {
      case UNCOMPRESSED -> BytesInput.from(body, from, body.length - from);
      case SNAPPY -> unpack(new SnappyDecompressor(), body, from, size);
      case ZSTD -> unpack(new ZstdDecompressor(), body, from, size);
      case LZ4_RAW -> unpack(new Lz4Decompressor(), body, from, size);
      case GZIP -> {
        try (InputStream packed =
            new GZIPInputStream(new ByteArrayInputStream(body, from, body.length - from))) {
          yield BytesInput.from(packed.readNBytes(size));
        }
      }
      default ->
          throw new IOException(
              "it is compressed with " + column.getCodec() + ", not snappy, zstd, lz4 or gzip");
    };
  }

  private static BytesInput unpack(Decompressor codec, byte[] body, int from, int size) {
    byte[] plain = new byte[size];
    return BytesInput.from(
        plain, 0, codec.decompress(body, from, body.length - from, plain, 0, size));
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
