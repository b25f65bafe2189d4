package dev.gapzero.io.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.gapzero.base.Version;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;

/**
 * Writes Parquet with the encoders and structures of Apache Parquet, whose own file writer needs
 * Hadoop. Computed doubles hardly shrink, so nothing is compressed; texts go into dictionaries.
 *
 * <p>Each column of a row group is one page of data, after its dictionary if it has one. So the
 * footer, which a killed sweep has not written, can be made again from the pages' headers.
 */
final class ParquetEncoder implements TableEncoder {
  private static final int MOST_ROWS = 1 << 17;
  private static final int MOST_CELLS = 1 << 22;

  /** Longer than any header that is written here. */
  private static final int LONGEST_HEADER = 64;

  private final List<Column> columns;
  private final ParquetProperties plain = properties(false);
  private final ParquetProperties withDictionary = properties(true);
  private final List<ColumnCells> held = new ArrayList<>();
  private final List<RowGroup> groups = new ArrayList<>();
  private final List<ColumnChunk> chunks = new ArrayList<>();
  private int heldRows;
  private long position = magic().remaining();
  private long chunkStart = position;

  private ParquetEncoder(List<Column> columns) {
    this.columns = columns;
  }

  /** Callers name only the interface, so that the library loads when it is needed. */
  static TableEncoder of(List<Column> columns) {
    return new ParquetEncoder(columns);
  }

  static ByteBuffer magic() {
    return US_ASCII.encode("PAR1");
  }

  private static ParquetProperties properties(boolean dictionary) {
    return ParquetProperties.builder().withDictionaryEncoding(dictionary).build();
  }

  @Override
  public Cells newCells(int expectedRows) {
    return new ColumnCells(columns, expectedRows);
  }

  @Override
  public ByteBuffer start() {
    return magic();
  }

  @Override
  public void resume(FileChannel file) throws IOException {
    while (position < file.size()) {
      byte[] opening = ParquetPages.from(file, position).readNBytes(LONGEST_HEADER);
      ByteArrayInputStream in = new ByteArrayInputStream(opening);
      PageHeader header = Util.readPageHeader(in);
      register(header, opening.length - in.available());
    }
  }

  @Override
  public List<ByteBuffer> add(Cells rows) {
    ColumnCells cells = (ColumnCells) rows;
    held.add(cells);
    heldRows += cells.rows();
    return heldRows >= Math.min(MOST_ROWS, MOST_CELLS / columns.size()) ? flush() : List.of();
  }

  @Override
  public List<ByteBuffer> flush() {
    List<ByteBuffer> pieces = new ArrayList<>();
    try {
      for (int k = 0; k < columns.size() && heldRows > 0; k++) {
        pieces.add(column(k));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    held.clear();
    heldRows = 0;
    return pieces;
  }

  @SuppressWarnings(
      "deprecation") // the values are on the heap, and are copied before their release
  private ByteBuffer column(int k) throws IOException {
    Content content = columns.get(k).content();
    ColumnDescriptor descriptor =
        new ColumnDescriptor(
            new String[] {"c"}, Types.optional(typeName(content)).named("c"), 0, 1);
    ParquetProperties properties = content == Content.TEXT ? withDictionary : plain;
    try (ValuesWriter present = properties.newDefinitionLevelWriter(descriptor);
        ValuesWriter values = properties.newValuesWriter(descriptor)) {
      for (ColumnCells cells : held) {
        if (content == Content.TEXT) {
          writeTexts(cells.texts(k), cells.rows(), present, values);
        } else {
          writeNumbers(content, cells.numbers(k), cells.rows(), present, values);
        }
      }
      BytesInput data = BytesInput.concat(present.getBytes(), values.getBytes());
      Encoding encoding = Encoding.valueOf(values.getEncoding().name());
      DictionaryPage dictionary = values.toDictPageAndClose();
      ByteArrayOutputStream out = new ByteArrayOutputStream((int) data.size() + LONGEST_HEADER);
      if (dictionary != null) {
        PageHeader header = header(PageType.DICTIONARY_PAGE, dictionary.getBytes());
        header.setDictionary_page_header(
            new DictionaryPageHeader(dictionary.getDictionarySize(), encoding));
        page(header, dictionary.getBytes(), out);
      }
      PageHeader header = header(PageType.DATA_PAGE, data);
      header.setData_page_header(
          new DataPageHeader(heldRows, encoding, Encoding.RLE, Encoding.RLE));
      page(header, data, out);
      return ByteBuffer.wrap(out.toByteArray());
    }
  }

  private static void writeTexts(
      String[] texts, int rows, ValuesWriter present, ValuesWriter values) {
    Binary bytes = Binary.EMPTY;
    for (int row = 0; row < rows; row++) {
      bytes = row > 0 && texts[row].equals(texts[row - 1]) ? bytes : Binary.fromString(texts[row]);
      present.writeInteger(1);
      values.writeBytes(bytes);
    }
  }

  private static void writeNumbers(
      Content content, double[] numbers, int rows, ValuesWriter present, ValuesWriter values) {
    for (int row = 0; row < rows; row++) {
      double number = numbers[row];
      present.writeInteger(Double.isNaN(number) ? 0 : 1);
      if (!Double.isNaN(number)) {
        switch (content) {
          case WHOLE -> values.writeLong((long) number);
          case FLAG -> values.writeBoolean(number != 0);
          default -> values.writeDouble(number);
        }
      }
    }
  }

  private static PageHeader header(PageType type, BytesInput body) {
    return new PageHeader(type, Math.toIntExact(body.size()), Math.toIntExact(body.size()));
  }

  private void page(PageHeader header, BytesInput body, ByteArrayOutputStream out)
      throws IOException {
    int before = out.size();
    Util.writePageHeader(header, out);
    register(header, out.size() - before);
    body.writeAllTo(out);
  }

  /** Takes note, for the footer, of the page that comes next in the file. */
  private void register(PageHeader header, int headerBytes) {
    long start = position;
    position += headerBytes + (long) header.getCompressed_page_size();
    DataPageHeader data = header.getData_page_header();
    if (data == null) {
      return;
    }
    Column column = columns.get(chunks.size());
    ColumnMetaData about =
        new ColumnMetaData(
            type(column.content()),
            List.of(Encoding.RLE, data.getEncoding()),
            List.of(column.heading()),
            CompressionCodec.UNCOMPRESSED,
            data.getNum_values(),
            position - chunkStart,
            position - chunkStart,
            start);
    if (chunkStart < start) {
      about.setDictionary_page_offset(chunkStart);
    }
    chunks.add(new ColumnChunk(0).setMeta_data(about));
    chunkStart = position;
    if (chunks.size() == columns.size()) {
      long bytes = chunks.stream().mapToLong(c -> c.getMeta_data().total_compressed_size).sum();
      groups.add(new RowGroup(List.copyOf(chunks), bytes, data.getNum_values()));
      chunks.clear();
    }
  }

  @Override
  public ByteBuffer end() {
    SchemaElement root = new SchemaElement("results").setNum_children(columns.size());
    FileMetaData footer =
        new FileMetaData(
            1,
            Stream.concat(Stream.of(root), columns.stream().map(ParquetEncoder::element)).toList(),
            groups.stream().mapToLong(RowGroup::getNum_rows).sum(),
            groups);
    footer.setCreated_by("gapzero version " + Version.NUMBER);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      Util.writeFileMetaData(footer, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ByteBuffer end = ByteBuffer.allocate(out.size() + 8).order(ByteOrder.LITTLE_ENDIAN);
    return end.put(out.toByteArray()).putInt(out.size()).put(magic()).flip();
  }

  private static SchemaElement element(Column column) {
    SchemaElement element =
        new SchemaElement(column.heading())
            .setType(type(column.content()))
            .setRepetition_type(FieldRepetitionType.OPTIONAL);
    return column.content() == Content.TEXT
        ? element.setConverted_type(ConvertedType.UTF8)
        : element;
  }

  private static Type type(Content content) {
    return content == Content.TEXT ? Type.BYTE_ARRAY : Type.valueOf(typeName(content).name());
  }

  private static PrimitiveTypeName typeName(Content content) {
    return switch (content) {
      case WHOLE -> PrimitiveTypeName.INT64;
      case NUMBER -> PrimitiveTypeName.DOUBLE;
      case FLAG -> PrimitiveTypeName.BOOLEAN;
      case TEXT -> PrimitiveTypeName.BINARY;
    };
  }
}
