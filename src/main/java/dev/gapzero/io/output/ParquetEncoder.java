package dev.gapzero.io.output;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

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
import org.jspecify.annotations.Nullable;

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
  private final ParquetProperties properties = ParquetProperties.builder().build();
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

  private static ByteBuffer magic() {
    return US_ASCII.encode("PAR1");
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
      ByteBuffer opening = ByteBuffer.allocate(LONGEST_HEADER);
      int length = Math.max(0, file.read(opening, position));
      ByteArrayInputStream in = new ByteArrayInputStream(opening.array(), 0, length);
      PageHeader header = Util.readPageHeader(in);
      register(header, length - in.available());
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
        addColumn(k, pieces);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    held.clear();
    heldRows = 0;
    return pieces;
  }

  private void addColumn(int k, List<ByteBuffer> pieces) throws IOException {
    Content content = columns.get(k).content();
    ColumnDescriptor descriptor =
        new ColumnDescriptor(
            new String[] {"c"}, Types.optional(typeName(content)).named("c"), 0, 1);
    try (ValuesWriter present = properties.newDefinitionLevelWriter(descriptor)) {
      Encoding encoding = Encoding.PLAIN;
      ByteBuffer data;
      if (content == Content.NUMBER || content == Content.WHOLE) {
        data = numbers(k, content == Content.WHOLE, present);
      } else {
        try (ValuesWriter values = properties.newValuesWriter(descriptor)) {
          for (ColumnCells cells : held) {
            if (content == Content.TEXT) {
              writeTexts(cells.texts(k), cells.rows(), present, values);
            } else {
              writeFlags(cells.numbers(k), cells.rows(), present, values);
            }
          }
          data = copy(values.getBytes());
          encoding = Encoding.valueOf(values.getEncoding().name());
          addDictionary(values.toDictPageAndClose(), encoding, pieces);
        }
      }
      DataPageHeader page = new DataPageHeader(heldRows, encoding, Encoding.RLE, Encoding.RLE);
      List<ByteBuffer> body = List.of(copy(present.getBytes()), data);
      addPage(header(PageType.DATA_PAGE, body).setData_page_header(page), body, pieces);
    }
  }

  /** The plain encoding is the numbers' own bytes, which the library would write one by one. */
  private ByteBuffer numbers(int k, boolean whole, ValuesWriter present) {
    ByteBuffer data = ByteBuffer.allocate(heldRows * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (ColumnCells cells : held) {
      double[] numbers = cells.numbers(k);
      for (int row = 0; row < cells.rows(); row++) {
        double number = numbers[row];
        present.writeInteger(Double.isNaN(number) ? 0 : 1);
        if (!Double.isNaN(number)) {
          data.putLong(whole ? (long) number : Double.doubleToRawLongBits(number));
        }
      }
    }
    return data.flip();
  }

  private static void writeTexts(
      String[] texts, int rows, ValuesWriter present, ValuesWriter values) {
    Binary bytes = Binary.EMPTY;
    for (int row = 0; row < rows; row++) {
      if (row == 0 || !texts[row].equals(texts[row - 1])) {
        bytes = Binary.fromConstantByteArray(texts[row].getBytes(UTF_8));
      }
      present.writeInteger(1);
      values.writeBytes(bytes);
    }
  }

  private static void writeFlags(
      double[] flags, int rows, ValuesWriter present, ValuesWriter values) {
    for (int row = 0; row < rows; row++) {
      present.writeInteger(Double.isNaN(flags[row]) ? 0 : 1);
      if (!Double.isNaN(flags[row])) {
        values.writeBoolean(flags[row] != 0);
      }
    }
  }

  private void addDictionary(
      @Nullable DictionaryPage dictionary, Encoding encoding, List<ByteBuffer> pieces)
      throws IOException {
    if (dictionary != null) {
      List<ByteBuffer> body = List.of(copy(dictionary.getBytes()));
      DictionaryPageHeader page =
          new DictionaryPageHeader(dictionary.getDictionarySize(), encoding);
      addPage(header(PageType.DICTIONARY_PAGE, body).setDictionary_page_header(page), body, pieces);
    }
  }

  private static ByteBuffer copy(BytesInput bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream(Math.toIntExact(bytes.size()));
    bytes.writeAllTo(out);
    return ByteBuffer.wrap(out.toByteArray());
  }

  private static PageHeader header(PageType type, List<ByteBuffer> body) {
    int size = body.stream().mapToInt(ByteBuffer::remaining).sum();
    return new PageHeader(type, size, size);
  }

  private void addPage(PageHeader header, List<ByteBuffer> body, List<ByteBuffer> pieces)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writePageHeader(header, out);
    register(header, out.size());
    pieces.add(ByteBuffer.wrap(out.toByteArray()));
    pieces.addAll(body);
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
