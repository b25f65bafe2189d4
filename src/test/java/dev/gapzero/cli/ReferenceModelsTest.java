package dev.gapzero.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.gapzero.support.Installed;
import dev.gapzero.support.Json;
import dev.gapzero.support.Needs;
import dev.gapzero.support.Repository;
import dev.gapzero.support.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The reference models, through the command line, against the answers that come with them. */
class ReferenceModelsTest {
  @TestFactory
  Stream<DynamicTest> hardCases() {
    return each(
        Repository.CASES,
        expected -> expected.has("solutions") || expected.has("exit"),
        ReferenceModelsTest::assertEndsAsExpected);
  }

  @TestFactory
  Stream<DynamicTest> mcplib() {
    return each(
        Needs.shared("models/mcplib"), expected -> true, ReferenceModelsTest::assertEndsAsExpected);
  }

  @TestFactory
  Stream<DynamicTest> mcplibByDirectOnJavaAndOpenCl() {
    return each(
        Needs.shared("models/mcplib"),
        expected -> expected.get("solutions").items().get(0).members().size() <= 4,
        (command, expected) -> {
          for (String backend : List.of("java", "opencl")) {
            for (String method : List.of("direct", "lipschitz-direct")) {
              List<Object> chosen = new ArrayList<>(command);
              chosen.addAll(List.of("--method", method, "--backend", Installed.backend(backend)));
              assertEndsAsExpected(chosen, expected);
            }
          }
        });
  }

  private static Stream<DynamicTest> each(
      Path folder, Predicate<Json> wanted, BiConsumer<List<Object>, Json> check) {
    return Json.read(folder.resolve("expected.json")).members().entrySet().stream()
        .filter(entry -> wanted.test(entry.getValue()))
        .map(
            entry -> {
              Json expected = entry.getValue();
              List<Object> command = new ArrayList<>(List.of("solve", "--json"));
              if (expected.has("files")) {
                expected.get("files").items().forEach(f -> command.add(folder.resolve(f.text())));
              } else {
                command.add(folder.resolve(entry.getKey() + ".mod"));
              }
              return dynamicTest(entry.getKey(), () -> check.accept(command, expected));
            });
  }

  private static void assertEndsAsExpected(List<Object> command, Json expected) {
    Shell.Ending ending = Cli.run(command.toArray());
    int code = expected.has("exit") ? (int) expected.get("exit").number() : 0;
    assertEquals(code, ending.code(), command + "\n" + ending.err());
    if (expected.has("mentions")) {
      assertTrue(ending.err().contains(expected.get("mentions").text()), ending.err());
      assertTrue(ending.err().matches("(?s).*\\.mod:\\d+:.*"), ending.err());
    } else if (code == 0) {
      Json values = Json.parse(ending.out()).get("solutions").items().get(0).get("values");
      assertTrue(
          expected.get("solutions").items().stream().anyMatch(one -> fits(values, one, expected)),
          command + " gave " + values);
    } else {
      assertEquals(List.of(), Json.parse(ending.out()).get("solutions").items());
    }
  }

  private static boolean fits(Json values, Json solution, Json expected) {
    return solution.members().entrySet().stream()
        .allMatch(
            entry -> {
              double right = entry.getValue().number();
              double allowed =
                  expected.has("within")
                      ? expected.get("within").number()
                      : expected.has("relative")
                          ? expected.get("relative").number() * Math.abs(right)
                          : 1e-6 * Math.max(1, Math.abs(right));
              return Math.abs(values.get(entry.getKey()).number() - right) <= allowed;
            });
  }
}
