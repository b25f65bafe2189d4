package dev.gapzero.io.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.gapzero.solve.Box;
import dev.gapzero.solve.Point;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;

/** A result as one JSON object. Keys may be added within a format version, but never changed. */
public final class ResultJson {
  private static final int FORMAT = 1;

  private ResultJson() {}

  /** Numbers read back exactly; those that are not finite are strings, such as "Infinity". */
  public static JsonGenerator generator(Writer out) throws IOException {
    return JsonFactory.builder()
        .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
        .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
        .build()
        .createGenerator(out);
  }

  public static void write(Result result, Sensitivities sensitivities, Writer out)
      throws IOException {
    try (JsonGenerator json = generator(out)) {
      writeStart(json, result.status(), result.method(), result.backend());
      writeEffort(json, result.iterations(), result.evaluations(), result.seconds());
      json.writeArrayFieldStart("solutions");
      for (int k = 0; k < result.solutions().size(); k++) {
        writeSolution(json, result.solutions().get(k), sensitivities.of(k));
      }
      json.writeEndArray();
      json.writeBooleanField("complete", result.complete());
      json.writeArrayFieldStart("sets");
      for (List<Integer> set : result.sets()) {
        json.writeArray(set.stream().mapToInt(index -> index).toArray(), 0, set.size());
      }
      json.writeEndArray();
      json.writeBooleanField("exhaustive", result.exhaustive());
      json.writeArrayFieldStart("undecided");
      for (Box box : result.undecided()) {
        json.writeStartObject();
        writeNumbers(json, "lower", box.lower());
        writeNumbers(json, "upper", box.upper());
        json.writeEndObject();
      }
      json.writeEndArray();
      Point best = result.best().orElse(null);
      if (best != null) {
        json.writeObjectFieldStart("best");
        writePoint(json, best);
        writeNumbers(json, "worst_rows", best.worstRows());
        json.writeEndObject();
      }
      json.writeArrayFieldStart("notes");
      for (String note : result.notes()) {
        json.writeString(note);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    out.write('\n');
  }

  /** The same keys for a solve that ended before its model was read. */
  public static void writeUnread(Status status, String method, double seconds, Writer out)
      throws IOException {
    try (JsonGenerator json = generator(out)) {
      writeStart(json, status, method, "java");
      writeEffort(json, 0, 0, seconds);
      json.writeBooleanField("complete", false);
      json.writeBooleanField("exhaustive", false);
      for (String key : List.of("solutions", "sets", "undecided", "notes")) {
        json.writeArrayFieldStart(key);
        json.writeEndArray();
      }
      json.writeEndObject();
    }
    out.write('\n');
  }

  private static void writeStart(JsonGenerator json, Status status, String method, String backend)
      throws IOException {
    json.writeStartObject();
    json.writeNumberField("format", FORMAT);
    json.writeStringField("status", status.toString());
    json.writeStringField("method", method);
    json.writeStringField("backend", backend);
  }

  private static void writeEffort(
      JsonGenerator json, long iterations, long evaluations, double seconds) throws IOException {
    json.writeNumberField("iterations", iterations);
    json.writeNumberField("evaluations", evaluations);
    json.writeNumberField("seconds", seconds);
  }

  private static void writeSolution(
      JsonGenerator json, Point solution, Map<String, Map<String, Double>> derivatives)
      throws IOException {
    json.writeStartObject();
    writePoint(json, solution);
    json.writeBooleanField("proved", solution.proved());
    json.writeBooleanField("only_stationary", solution.onlyStationary());
    Map<String, String> fractions = solution.fractions();
    if (!fractions.isEmpty()) {
      json.writeObjectFieldStart("fractions");
      for (Map.Entry<String, String> fraction : fractions.entrySet()) {
        json.writeStringField(fraction.getKey(), fraction.getValue());
      }
      json.writeEndObject();
    }
    if (!derivatives.isEmpty()) {
      json.writeObjectFieldStart("sensitivities");
      for (Map.Entry<String, Map<String, Double>> parameter : derivatives.entrySet()) {
        writeNumbers(json, parameter.getKey(), parameter.getValue());
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void writePoint(JsonGenerator json, Point point) throws IOException {
    writeNumbers(json, "values", point.values());
    writeNumbers(json, "multipliers", point.multipliers());
    writeNumbers(json, "rows", point.rows());
    json.writeNumberField("residual", point.residual());
    json.writeNumberField("error", point.error());
    writeNumbers(json, "objectives", point.objectives());
    writeNumbers(json, "defined", point.defined());
  }

  private static void writeNumbers(JsonGenerator json, String key, Map<String, Double> numbers)
      throws IOException {
    json.writeObjectFieldStart(key);
    for (Map.Entry<String, Double> entry : numbers.entrySet()) {
      json.writeNumberField(entry.getKey(), entry.getValue().doubleValue());
    }
    json.writeEndObject();
  }
}
