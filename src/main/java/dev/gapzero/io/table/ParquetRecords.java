package dev.gapzero.io.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/** The rows of a Parquet file of plain columns. Their names come first, as a header. */
public final class ParquetRecords implements Records {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MOST_DECIMALS = 1000;

  private final String name;
  private final FileChannel file;
  private final List<SchemaElement> columns;
  private final Iterator<RowGroup> groups;
  private final List<ColumnReader> readers = new ArrayList<>();
  private final double[] numbers;
  private long row = -1;
  private long leftInGroup;

  /** The name is the one that messages use. */
  public ParquetRecords(Path path, String name) {
    this.name = name;
    try {
      file = FileChannel.open(path);
    } catch (IOException e) {
      throw damaged(e);
    }
    try {
      FileMetaData footer = footer();
      columns = footer.getSchema().subList(1, footer.getSchema().size());
      groups = footer.getRow_groups().iterator();
      for (SchemaElement column : columns) {
        if (column.getType() == null || column.repetition_type == FieldRepetitionType.REPEATED) {
          throw new IOException("the column " + column.getName() + " is nested");
        }
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw damaged(e);
    }
    numbers = new double[columns.size()];
    Arrays.fill(numbers, Double.NaN);
  }

  private FileMetaData footer() throws IOException {
    ByteBuffer end = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
    file.read(end, Math.max(0, file.size() - 8));
    long start = file.size() - 8 - Integer.toUnsignedLong(end.getInt(0));
    if (start < 4 || !end.slice(4, 4).equals(StandardCharsets.US_ASCII.encode("PAR1"))) {
      throw new IOException("it is cut short, or is still being written");
    }
    return Util.readFileMetaData(new BufferedInputStream(ParquetPages.from(file, start)));
  }

  /** A row of nulls is a scenario like any other, so it is given one empty cell. */
  @Override
  public List<String> next() {
    if (row++ < 0) {
      return Records.tidy(columns.stream().map(SchemaElement::getName).toList());
    }
    try {
      while (leftInGroup <= 0 && groups.hasNext()) {
        open(groups.next());
      }
      if (leftInGroup-- <= 0) {
        return List.of();
      }
      List<String> texts = new ArrayList<>(columns.size());
      for (int k = 0; k < columns.size(); k++) {
        ColumnReader reader = readers.get(k);
        numbers[k] = Double.NaN;
        int present = reader.getDescriptor().getMaxDefinitionLevel();
        texts.add(reader.getCurrentDefinitionLevel() == present ? cell(k, reader) : "");
        reader.consume();
      }
      List<String> cells = Records.tidy(texts);
      return cells.isEmpty() ? List.of("") : cells;
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  private void open(RowGroup group) {
    leftInGroup = group.getNum_rows();
    readers.clear();
    for (int k = 0; k < columns.size() && leftInGroup > 0; k++) {
      SchemaElement column = columns.get(k);
      boolean optional = column.repetition_type == FieldRepetitionType.OPTIONAL;
      PrimitiveType type =
          new PrimitiveType(
              optional ? Repetition.OPTIONAL : Repetition.REQUIRED,
              column.getType() == Type.BYTE_ARRAY
                  ? PrimitiveTypeName.BINARY
                  : PrimitiveTypeName.valueOf(column.getType().name()),
              column.getType_length(),
              column.getName());
      ParquetPages pages = new ParquetPages(file, group.getColumns().get(k).getMeta_data());
      if (pages.getTotalValueCount() != leftInGroup) {
        throw new IllegalStateException("its columns differ in length");
      }
      readers.add(
          new ColumnReaderImpl(
              new ColumnDescriptor(new String[] {column.getName()}, type, 0, optional ? 1 : 0),
              pages,
              new PrimitiveConverter() {},
              null));
    }
  }

  private String cell(int k, ColumnReader reader) {
    SchemaElement column = columns.get(k);
    return switch (column.getType()) {
      case BOOLEAN -> String.valueOf(reader.getBoolean());
      case DOUBLE -> real(k, reader.getDouble());
      case FLOAT -> real(k, reader.getFloat());
      case INT32 ->
          column.getConverted_type() == ConvertedType.UINT_32
              ? whole(k, Integer.toUnsignedLong(reader.getInteger()))
              : whole(k, reader.getInteger());
      case INT64 -> whole(k, reader.getLong());
      case INT96 -> {
        ByteBuffer moment = reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        yield Instant.EPOCH
            .plusNanos(moment.getLong())
            .plus(moment.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
            .toString();
      }
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
          column.getConverted_type() == ConvertedType.DECIMAL
              ? decimal(k, new BigInteger(reader.getBinary().getBytes()))
              : reader.getBinary().toStringUsingUTF8();
    };
  }

  private String real(int k, double value) {
    numbers[k] = value;
    return Double.isNaN(value) ? "" : NumberOutput.toString(value, true);
  }

  private String whole(int k, long value) {
    SchemaElement column = columns.get(k);
    ConvertedType meaning = column.getConverted_type();
    if (meaning == ConvertedType.DATE) {
      return LocalDate.ofEpochDay(value).toString();
    }
    if (column.isSetLogicalType() && column.getLogicalType().isSetTIMESTAMP()) {
      TimeUnit unit = column.getLogicalType().getTIMESTAMP().getUnit();
      ChronoUnit step =
          unit.isSetMILLIS()
              ? ChronoUnit.MILLIS
              : unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
      return Instant.EPOCH.plus(value, step).toString();
    }
    if (meaning == ConvertedType.DECIMAL) {
      return decimal(k, BigInteger.valueOf(value));
    }
    if (meaning == ConvertedType.UINT_64) {
      return decimal(k, new BigInteger(Long.toUnsignedString(value)));
    }
    numbers[k] = (double) value;
    return Long.toString(value);
  }

  private String decimal(int k, BigInteger digits) {
    int scale = columns.get(k).getScale();
    if (scale < 0 || scale > MOST_DECIMALS) {
      throw new IllegalStateException("a column has " + scale + " decimals");
    }
    BigDecimal value = new BigDecimal(digits, scale);
    numbers[k] = value.doubleValue();
    return value.toPlainString();
  }

  @Override
  public long emptyRowsBefore() {
    return 0;
  }

  @Override
  public double storedNumber(int column) {
    return numbers[column];
  }

  @Override
  public Place place() {
    return new Place(name, (int) Math.min(Math.max(0, row), Integer.MAX_VALUE), 0);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private InputException damaged(Exception failure) {
    Throwable cause =
        failure instanceof UncheckedIOException
            ? Objects.requireNonNullElse(failure.getCause(), failure)
            : failure;
    String reason = cause instanceof NullPointerException ? null : cause.getMessage();
    return new InputException(
        Place.of(name),
        "this cannot be read as Parquet ("
            + Objects.requireNonNullElse(reason, "it is damaged")
            + "); write it again, with plain columns",
        failure);
  }
}
