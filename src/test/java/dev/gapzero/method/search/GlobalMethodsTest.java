package dev.gapzero.method.search;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.Gapzero;
import dev.gapzero.base.InputException;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.expr.Expr;
import dev.gapzero.io.ModelReader;
import dev.gapzero.method.Methods;
import dev.gapzero.model.Model;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Result;
import dev.gapzero.solve.Status;
import dev.gapzero.support.Papers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What every global method must do alike. */
class GlobalMethodsTest {
  static final List<String> METHODS =
      List.of(
          "direct",
          "lipschitz-direct",
          "branch-and-bound",
          "evolution",
          "polyhedral-evolution",
          "scarf",
          "simplicial-restart");

  private static final String UNSOLVABLE =
      "var x; var y; s.t. a: x^2 + y^2 + 1 = 0; s.t. b: x = y;";

  @ParameterizedTest
  @FieldSource("METHODS")
  void solvesWhereBoundsAreInfiniteOrFIsUndefined(String method) {
    for (String name : List.of("kojshin", "josephy*", "mathinum")) {
      Papers.assertListed(name, Gapzero.solve(Papers.model(name), options(method)));
    }
    Model far = ModelReader.parse("var x >= 0; s.t. c: x >= 0 complements log(x / 2500) >= 0;");
    assertEquals(2500, Gapzero.solve(far, options(method)).solution().value("x"), 1e-4);
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void takesFAsJavaCode(String method) {
    Model model = new Model();
    List<Expr> x = List.of(model.variable("x", 0, 5));
    model.map("F", x, (in, out) -> out[0] = (in[0] - 1) * (in[0] - 1) - 1.01);
    assertEquals(
        1 + Math.sqrt(1.01), Gapzero.solve(model, options(method)).solution().value("x"), 1e-7);
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void worksWithEachOfItsMeritFunctions(String method) {
    for (String merit : Methods.named(method).merits()) {
      Papers.assertListed(
          "P4", Gapzero.solve(Papers.model("P4"), options(method).withMerit(merit)));
    }
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void keepsToTheLimitOnEvaluations(String method) {
    for (long limit : new long[] {1, 7, 150}) {
      Result result =
          Gapzero.solve(ModelReader.parse(UNSOLVABLE), options(method).withMaxEvaluations(limit));
      assertEquals(Status.LIMIT, result.status());
      assertEquals(limit, result.evaluations());
    }
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void givesUpByItselfWhereThereIsNoSolution(String method) {
    Result result = Gapzero.solve(ModelReader.parse(UNSOLVABLE), options(method));
    assertEquals(Status.NOT_FOUND, result.status());
    assertTrue(result.best().orElseThrow().residual() >= 1);
  }

  @ParameterizedTest
  @FieldSource("METHODS")
  void givesTheSameAnswerOnAnyNumberOfThreads(String method) {
    Model model = RandomClass.HARD.model(6, 5);
    Result one = Gapzero.solve(model, options(method).withThreads(1));
    Result many = Gapzero.solve(model, options(method).withThreads(3));
    assertEquals(one.solution().values(), many.solution().values());
    assertEquals(one.evaluations(), many.evaluations());
  }

  @Test
  void refusesAMeritFunctionThatMeansNothingOutsideTheSet() {
    Options options = options("direct").withMerit("regularized-gap");
    String message =
        assertThrows(InputException.class, () -> Gapzero.solve(Papers.model("josephy*"), options))
            .getMessage();
    assertTrue(message.contains("merit function linearized-d-gap"), message);
  }

  private static Options options(String method) {
    return Options.defaults().withMethod(method).withBackend("java");
  }
}
