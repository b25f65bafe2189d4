package dev.gapzero.sweep;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.gapzero.base.Workers;
import dev.gapzero.batch.BatchProblem;
import dev.gapzero.batch.BatchSolver;
import dev.gapzero.io.ModelReader;
import dev.gapzero.kernel.Backend;
import dev.gapzero.kernel.DeviceQueue;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.ResidentBatch;
import dev.gapzero.model.Model;
import dev.gapzero.support.Installed;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A device that passes wrong rows must slow a sweep down, and leave its results right. */
class FaultyDeviceTest {
  private static final int ROWS = 100;

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.000001, 1.5, -1})
  void rowsAreRightThoughTheDeviceScalesAParameter(double factor) {
    Model model =
        ModelReader.defaults()
            .withParameter("a")
            .withParameter("k")
            .load("param k := 1; param a := 4; var x >= 0 := 1; c: x >= 0 complements x^2 >= k*a;");
    Grid grid = new Grid(List.of(new Grid.GridAxis("a", 1, 100, ROWS)));
    Plan plan = new Plan(model, grid.names(), List.of(), Sweep.of(model).request());
    List<String> notes = new ArrayList<>();

    ChunkResults results;
    try (Backend device = new FaultyBackend(Installed.open("java"), factor);
        ChunkSolver solver = solver(plan, device, notes)) {
      results = solver.solve(grid.read(0, ROWS));
    }

    for (int row = 0; row < ROWS; row++) {
      assertEquals(RowStatus.SOLVED, results.status(row));
      assertEquals(Math.sqrt(row + 1.0), results.number(row, 0, 1), 1e-8);
    }
    assertEquals(factor == 1 ? 0 : 1, notes.size(), notes::toString);
    assertTrue(notes.stream().allMatch(note -> note.contains("verifies every row")));
  }

  private static ChunkSolver solver(Plan plan, Backend device, List<String> notes) {
    BatchProblem problem = new BatchProblem(plan.parametric, null);
    RowSolver single = new RowSolver(plan, plan.options);
    SweepListener listener =
        new SweepListener() {
          @Override
          public void note(String note) {
            notes.add(note);
          }
        };
    ChunkSolver.Context context =
        new ChunkSolver.Context(
            plan,
            problem,
            new ReferencePoints(plan, single, 1),
            single,
            Workers.shared(1),
            listener,
            new AtomicBoolean());
    return new ChunkSolver(context, new BatchSolver(problem, device, ROWS, ROWS), ROWS);
  }

  /** Multiplies the first two parameters of every procedure, which are the model's, by a factor. */
  private record FaultyBackend(Backend sound, double factor) implements Backend {
    @Override
    public String name() {
      return sound.name();
    }

    @Override
    public String device() {
      return sound.device();
    }

    @Override
    public Kernel compile(Program program, long expectedPoints) {
      return sound.compile(program, expectedPoints);
    }

    @Override
    public DeviceQueue openQueue() {
      return new FaultyQueue(sound.openQueue(), factor);
    }

    @Override
    public void close() {
      sound.close();
    }
  }

  private record FaultyQueue(DeviceQueue sound, double factor) implements DeviceQueue {
    @Override
    public ResidentBatch allocate(int rows, int points) {
      return sound.allocate(rows, points);
    }

    @Override
    public ProcedureKernel compile(Procedure procedure, long expectedLanes) {
      return new FaultyKernel(sound.compile(procedure, expectedLanes), factor);
    }

    @Override
    public void close() {
      sound.close();
    }
  }

  private record FaultyKernel(ProcedureKernel sound, double factor) implements ProcedureKernel {
    @Override
    public void setParameters(double[] parameters) {
      double[] wrong = parameters.clone();
      wrong[0] *= factor;
      wrong[1] *= factor;
      sound.setParameters(wrong);
    }

    @Override
    public void setMap(int number, LinearMap map) {
      sound.setMap(number, map);
    }

    @Override
    public void run(ResidentBatch in, ResidentBatch out, int lanes, double... arguments) {
      sound.run(in, out, lanes, arguments);
    }
  }
}
