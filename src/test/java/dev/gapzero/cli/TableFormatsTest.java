package dev.gapzero.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.InputException;
import dev.gapzero.io.table.ScenarioTable;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Shell;
import dev.gapzero.support.Shell.Ending;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet is checked against Apache's own reader and writer, which come with Spark. */
class TableFormatsTest {
  private static final String MODEL = "examples/cournot.mod";
  private static final String CLEAN =
      "day,name,demand,cost[East]\n2024-01-02,=Köln,80.125,1.234\n,,,\n2024-03-04,7,120,12\n";

  @TempDir Path folder;

  private Ending sweep(Path table, Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("sweep", MODEL, "--table", table, "--out", "-"), Stream.of(more))
            .toArray());
  }

  private void assertLikeTheCleanFile(Ending ending) throws IOException {
    Ending clean = sweep(Files.writeString(folder.resolve("clean.csv"), CLEAN));
    assertTrue(clean.out().contains("\n2,,,,,invalid,") && clean.out().contains(",'=Köln,"));
    assertEquals(clean.out(), ending.out(), ending.err());
    assertEquals(1, ending.code());
  }

  private static void assertRefused(Ending ending, String words) {
    assertEquals(2, ending.code(), ending.err());
    assertTrue(ending.err().contains(words), ending.err());
  }

  private Path workbook() throws IOException {
    Path file = folder.resolve("t.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      book.newWorksheet("Read me").value(0, 0, "Scenarios are on the next sheet");
      Worksheet sheet = book.newWorksheet("Runs");
      sheet.value(0, 0, "Scenarios for demand");
      List<String> headings = List.of("day", "name", "Demand ", "COST[EAST]");
      headings.forEach(heading -> sheet.value(2, headings.indexOf(heading) + 1, heading));
      sheet.value(3, 1, LocalDate.of(2024, 1, 2));
      sheet.value(5, 1, LocalDate.of(2024, 3, 4));
      sheet.range(3, 1, 7, 1).style().format("dd\\.mm\\.yyyy").set();
      sheet.value(3, 2, "=Köln");
      sheet.value(3, 3, "80,1250");
      sheet.value(3, 4, 1.234);
      sheet.style(3, 4).format("0.0 \"dm\";[Red]-0.0").set();
      sheet.value(5, 2, 7);
      sheet.value(5, 3, 120);
      sheet.value(5, 4, " 12 ");
      Worksheet other = book.newWorksheet("Old");
      other.value(0, 0, "demand");
      other.value(1, 0, 50);
      other.formula(2, 0, "A2*2");
    }
    return file;
  }

  private Path parquet(CompressionCodecName codec, WriterVersion version) throws IOException {
    Path file = folder.resolve("t.parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { optional int32 day (DATE); optional binary name (STRING);"
                + " optional double demand; optional int64 cost[East] (DECIMAL(9,3)); }");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
            .withType(schema)
            .withCompressionCodec(codec)
            .withWriterVersion(version)
            .withRowGroupRowCountLimit(2)
            .build()) {
      writer.write(scenario(schema, LocalDate.of(2024, 1, 2), "=Köln", 80.125, 1234));
      writer.write(new SimpleGroup(schema));
      writer.write(scenario(schema, LocalDate.of(2024, 3, 4), "7", 120, 12_000));
    }
    return file;
  }

  private static Group scenario(
      MessageType schema, LocalDate day, String name, double demand, long cost) {
    return new SimpleGroup(schema)
        .append("day", (int) day.toEpochDay())
        .append("name", name)
        .append("demand", demand)
        .append("cost[East]", cost);
  }

  @ParameterizedTest
  @ValueSource(strings = {"missing-row.csv", "missing-row-two-columns.csv"})
  void aValueThatPandasLeftOutIsAnInvalidRow(String name) {
    Ending ending = sweep(Repository.hardCase("tools/" + name));
    List<String> lines = ending.out().lines().toList();
    assertEquals(4, lines.size(), ending.out());
    assertTrue(lines.get(2).matches("2,+invalid,+") && lines.get(3).matches("3,.*,solved,.*"));
    assertEquals(1, ending.code());
  }

  @Test
  void aWorkbookGivesTheCleanFilesResult() throws IOException {
    Ending ending = sweep(workbook());
    assertLikeTheCleanFile(ending);
    assertTrue(ending.err().contains("t.xlsx[Runs]:3: this sheet is read"), ending.err());
    Ending old = sweep(workbook(), "--sheet", "old");
    assertTrue(old.err().contains("[Old]:3: '=A2*2' under demand is not a number"), old.err());
    assertRefused(sweep(workbook(), "--sheet", "New"), "has Read me, Runs, Old");
  }

  @ParameterizedTest
  @CsvSource({
    "SNAPPY, PARQUET_1_0",
    "ZSTD, PARQUET_2_0",
    "GZIP, PARQUET_2_0",
    "LZ4_RAW, PARQUET_1_0"
  })
  void parquetGivesTheCleanFilesResult(CompressionCodecName codec, WriterVersion version)
      throws IOException {
    assertLikeTheCleanFile(sweep(parquet(codec, version)));
  }

  @Test
  @Tag("slow")
  void gzipComesThroughAPipe() throws IOException {
    Path packed = folder.resolve("t.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    assertLikeTheCleanFile(
        Shell.run(
            Shell.gapzero("sweep", MODEL, "--table", "-", "--out", "-")
                .redirectInput(packed.toFile())));
  }

  /** The file is damaged as by a kill: its footer and a part of its last piece are gone. */
  @ParameterizedTest
  @ValueSource(strings = {"o.csv.gz", "o.parquet"})
  @Tag("slow")
  void everyFormatHoldsTheSameRowsAndResumes(String name) throws IOException {
    Path out = folder.resolve(name);
    List<Object> command =
        List.of("sweep", MODEL, "--grid=demand=40:100:140000", "--columns=output[East]");
    List<List<Object>> expected = cells(run(command, "--out", "-").out());
    run(command, "--out", out, "--report", folder.resolve("r.html"));
    assertTrue(Files.readString(folder.resolve("r.html")).contains("All values are in " + name));
    byte[] whole = Files.readAllBytes(out);
    Files.write(out, Arrays.copyOf(whole, whole.length - 2000));
    Ending resumed = run(command, "--out", out, "--resume");
    assertTrue(resumed.err().contains("resumed after row"), resumed.err());
    run(command, "--out", out, "--resume");
    assertTrue(expected.equals(name.endsWith(".gz") ? gunzipped(out) : parquetCells(out)));
  }

  private static Ending run(List<Object> command, Object... more) {
    Ending ending = Cli.run(Stream.concat(command.stream(), Stream.of(more)).toArray());
    assertEquals(0, ending.code(), ending.err());
    return ending;
  }

  private static List<List<Object>> cells(String csv) {
    return csv.lines()
        .skip(1)
        .map(line -> Stream.of(line.split(",", -1)).map(TableFormatsTest::cell).toList())
        .toList();
  }

  private static Object cell(String text) {
    return !text.isEmpty() && Character.isDigit(text.charAt(0)) ? Double.valueOf(text) : text;
  }

  private static List<List<Object>> gunzipped(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return cells(new String(in.readAllBytes(), UTF_8));
    }
  }

  private static List<List<Object>> parquetCells(Path file) throws IOException {
    List<List<Object>> rows = new ArrayList<>();
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), new org.apache.hadoop.fs.Path(file.toUri()))
            .build()) {
      for (Group row = reader.read(); row != null; row = reader.read()) {
        List<Object> cells = new ArrayList<>();
        for (int k = 0; k < row.getType().getFieldCount(); k++) {
          cells.add(row.getFieldRepetitionCount(k) == 0 ? "" : cell(row.getValueToString(k, 0)));
        }
        rows.add(cells);
      }
    }
    return rows;
  }

  @Test
  void parquetKeepsTextsFlagsAndGaps() throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "name,demand\n=a,\nb,100\n");
    Path out = folder.resolve("o.parquet");
    Cli.run("sweep", MODEL, "--table", table, "--all", "--out", out);
    List<List<Object>> rows = parquetCells(out);
    assertEquals(List.of(1.0, "=a", "", "invalid", "", "", "", "false"), rows.get(0).subList(0, 8));
    assertEquals(List.of(1.0, "true", "true"), rows.get(1).subList(5, 8));
    assertEquals(0, Cli.run("solve", MODEL, "--out", out, "--force").code());
    assertEquals(List.of(1.0, "solved"), parquetCells(out).get(0).subList(0, 2));
  }

  @Test
  void anEndingThatCannotBeWrittenIsRefused() {
    Path out = folder.resolve("o.xlsx");
    assertRefused(Cli.run("sweep", MODEL, "--grid=demand=1:2:2", "--out", out), "write .xlsx");
    assertRefused(Cli.run("solve", MODEL, "--out", out), "write .xlsx");
    assertFalse(Files.exists(out));
  }

  @Test
  void anArchiveThatExpandsPastTheLimitIsRefused() throws IOException {
    byte[] block = "1\n".repeat(1 << 19).getBytes(UTF_8);
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(member)) {
      out.write(block);
    }
    Path packed = folder.resolve("t.csv.gz");
    Path book = folder.resolve("t.xlsx");
    try (OutputStream members = Files.newOutputStream(packed);
        ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(book))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("xl/workbook.xml"));
      for (int k = 0; k < 260; k++) {
        member.writeTo(members);
        zip.write(block);
      }
    }
    assertRefused(sweep(packed), "expands past the limit");
    assertRefused(sweep(book), "expands past the limit");
  }

  @Test
  void damagedFilesAreReadOrRefused() throws IOException {
    Random random = new Random(3);
    byte[] parquet =
        Files.readAllBytes(parquet(CompressionCodecName.SNAPPY, WriterVersion.PARQUET_1_0));
    Path book = workbook();
    int refused = 0;
    for (int trial = 0; trial < 300; trial++) {
      Path file = folder.resolve("damaged");
      Files.write(file, trial % 3 == 0 ? withDamagedPart(book, random) : damaged(parquet, random));
      ScenarioTable.Hints hints = new ScenarioTable.Hints(List.of(), null, null, null);
      try (ScenarioTable table = new ScenarioTable(file, List.of("demand"), hints, note -> {})) {
        table.read(0, (int) table.rows());
      } catch (InputException refusal) {
        assertTrue(refusal.getMessage().contains("damaged"), refusal.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 30 && refused < 290, refused + " refused");
  }

  private static byte[] damaged(byte[] bytes, Random random) {
    byte[] copy = bytes.clone();
    copy[random.nextInt(copy.length)] =
        random.nextBoolean() ? (byte) random.nextInt() : copy[random.nextInt(copy.length)];
    return copy;
  }

  private static byte[] withDamagedPart(Path book, Random random) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(book.toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry : Collections.list(in.entries())) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        byte[] part = in.getInputStream(entry).readAllBytes();
        out.write(random.nextInt(5) == 0 ? damaged(part, random) : part);
      }
    }
    return bytes.toByteArray();
  }
}
