package dev.gapzero.sweep.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.gapzero.io.ModelReader;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.sweep.Markets;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import java.time.Duration;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class SparkJobTest {
  @Test
  void aModelAndItsOptionsArriveAsTheyLeft() {
    Model awkward =
        ModelReader.defaults()
            .withParameter("a")
            .load(
                """
                param a := 2;
                var x >= a - 1, <= 9, := 3;
                var twice = 2 * x;
                equilibrium f: (log(x) - log(x) + (if x < 4 then atan2(x, a) else twice)) * (trial(x) - x);
                """);
    Options options =
        Options.defaults()
            .withStart("x", 0.5)
            .withSeed(3)
            .withTolerance(1e-6)
            .withTimeLimit(Duration.ofHours(1));
    Request request = new Request(options, true, true, List.of("x"), List.of("a"));
    for (Model model : List.of(awkward, Markets.pennies())) {
      Plan here = new Plan(model, List.of("a"), List.of(), request);
      Plan there = SerializationUtils.clone(new Job(model, request)).plan(List.of("a"), List.of());
      assertEquals(here.modelFingerprint(), there.modelFingerprint());
      assertEquals(here.optionsFingerprint(), there.optionsFingerprint());
    }
  }
}
