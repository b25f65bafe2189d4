package dev.gapzero.sweep.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.output.CsvText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads and writes CSV through Spark, without the ways in which Spark would misread it. */
final class SparkCsv {
  private static final Map<String, String> CSV = Map.of("header", "true", "escape", "\"");
  private static final String MISALIGNED = "_misaligned_line";

  private SparkCsv() {}

  /**
   * Spark takes one file's header for all of a folder's. So the files are read in groups with the
   * same header, and these are joined by name.
   */
  static Dataset<Row> read(SparkSession spark, String table, List<String> labels)
      throws IOException {
    Configuration hadoop = spark.sparkContext().hadoopConfiguration();
    CompressionCodecFactory codecs = new CompressionCodecFactory(hadoop);
    Map<String, List<String>> byHeader = new LinkedHashMap<>();
    for (String uri : new TreeSet<>(List.of(spark.read().text(table).inputFiles()))) {
      Path file = new Path(URI.create(uri));
      byHeader
          .computeIfAbsent(header(file, hadoop, codecs), unused -> new ArrayList<>())
          .add(file.toString().replaceAll("[*?\\[\\]{}\\\\]", "\\\\$0")); // Spark takes a pattern
    }
    byHeader.remove("");
    if (byHeader.size() < 2) {
      return aligned(spark.read(), List.of(table), labels);
    }
    Path base = new Path(table);
    boolean isFolder = base.getFileSystem(hadoop).exists(base);
    Dataset<Row> all = null;
    for (List<String> files : byHeader.values()) {
      Dataset<Row> part =
          aligned(isFolder ? spark.read().option("basePath", table) : spark.read(), files, labels);
      if (all != null && !Set.of(part.columns()).equals(Set.of(all.columns()))) {
        throw new InputException(
            Place.of(files.get(0)),
            "it has the columns "
                + List.of(part.columns())
                + ", and an earlier file "
                + List.of(all.columns())
                + "; give all files the same");
      }
      all = all == null ? part : all.unionByName(part);
    }
    return Objects.requireNonNull(all);
  }

  /** The first line that is not blank. */
  private static String header(Path file, Configuration hadoop, CompressionCodecFactory codecs)
      throws IOException {
    CompressionCodec codec = codecs.getCodec(file);
    try (InputStream stored = file.getFileSystem(hadoop).open(file);
        BufferedReader text =
            new BufferedReader(
                new InputStreamReader(
                    codec == null ? stored : codec.createInputStream(stored), UTF_8))) {
      return text.lines().filter(line -> !line.isBlank()).findFirst().orElse("");
    }
  }

  /** Spark would drop the extra cells of a line, so such a line loses its numbers instead. */
  private static Dataset<Row> aligned(
      DataFrameReader reader, List<String> files, List<String> labels) {
    String[] paths = files.toArray(String[]::new);
    StructType header = reader.options(CSV).csv(paths).schema();
    Column aligned = column(MISALIGNED).isNull();
    return reader
        .option("columnNameOfCorruptRecord", MISALIGNED)
        .schema(header.add(MISALIGNED, DataTypes.StringType))
        .csv(paths)
        .select(
            Stream.of(header.fieldNames())
                .map(
                    name ->
                        (labels.contains(name)
                                ? column(name)
                                : functions.when(aligned, column(name)))
                            .as(labels.contains(name) ? name : name.strip()))
                .toArray(Column[]::new));
  }

  private static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Keeps labels and headings from running as formulas in a spreadsheet. */
  static void write(Dataset<Row> results, String folder, String mode, boolean packed) {
    UDF1<@Nullable String, String> guard = text -> text == null ? "" : CsvText.inert(text);
    UserDefinedFunction inert = functions.udf(guard, DataTypes.StringType);
    Column[] columns =
        Stream.of(results.schema().fields())
            .map(
                field -> {
                  Column column = column(field.name());
                  boolean label =
                      field.dataType().equals(DataTypes.StringType)
                          && !field.name().equals("status");
                  return (label ? inert.apply(column) : column).as(CsvText.inert(field.name()));
                })
            .toArray(Column[]::new);
    results
        .select(columns)
        .write()
        .mode(mode)
        .options(CSV)
        .option("compression", packed ? "gzip" : "none")
        .csv(folder);
  }
}
