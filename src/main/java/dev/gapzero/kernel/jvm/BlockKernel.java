package dev.gapzero.kernel.jvm;

import dev.gapzero.base.Workers;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Runs all of a routine, and all steps of an iteration, on one block before it takes the next. */
final class BlockKernel implements Kernel {
  private final Program program;
  private final Routine routine;
  private final BlockLayout layout;
  private final Workers workers;
  private final Loops loops;
  private final boolean triesVectors;
  private final @Nullable WorkerMemory[] workspaces;
  private double[] constants;
  private double[] weights;

  /**
   * With {@code triesVectors}, the vector loops take over from the given ones when they are faster.
   */
  BlockKernel(Program program, Workers workers, Loops loops, boolean triesVectors) {
    this.program = program;
    this.workers = workers;
    this.loops = loops;
    this.triesVectors = triesVectors;
    routine = Translator.translate(program);
    layout = routine.layout();
    workspaces = new WorkerMemory[workers.threads()];
    constants = program.constants().initial();
    weights = routine.weightTable(constants);
  }

  @Override
  public void setParameters(double[] parameters) {
    constants = program.constants().values(parameters);
    weights = routine.weightTable(constants);
  }

  @Override
  public void evaluate(Batch inputs, Batch outputs) {
    program.requireRows(inputs, outputs);
    outputs.resize(inputs.size());
    workers.run(inputs.size(), layout.block(), program.cost(), new BlockJob(inputs, outputs, 1));
  }

  @Override
  public void iterate(Batch state, int steps) {
    program.requireRows(state, state);
    if (steps > 0) {
      workers.run(
          state.size(), layout.block(), program.cost() * steps, new BlockJob(state, state, steps));
    }
  }

  @Override
  public void close() {}

  private final class BlockJob implements Workers.RangeJob {
    private final Batch in;
    private final Batch out;
    private final int steps;

    BlockJob(Batch in, Batch out, int steps) {
      this.in = in;
      this.out = out;
      this.steps = steps;
    }

    @Override
    public void run(int worker, int from, int to) {
      WorkerMemory workspace = workspaces[worker];
      if (workspace == null) {
        workspace = new WorkerMemory();
        workspaces[worker] = workspace;
      }
      for (int first = from; first < to; first += layout.block()) {
        workspace.runBlock(this, first, Math.min(layout.block(), to - first));
      }
    }
  }

  /** What one thread works with. */
  private final class WorkerMemory {
    private final double[] memory = routine.newMemory();
    private final LoopChoice loopChoice = new LoopChoice(loops, triesVectors);
    private final Alignment alignment = new Alignment();
    private double @Nullable [] spread;
    private double[] between = {};

    void runBlock(BlockJob call, int first, int points) {
      if (spread != constants) {
        routine.spreadConstants(constants, memory);
        spread = constants;
      }
      Loops chosen = loopChoice.loopsFor(points);
      int n = (points + chosen.width() - 1) & -chosen.width();
      boolean timed = loopChoice.maySwitch(points);
      long start = timed ? System.nanoTime() : 0;
      int from = alignment.shift();
      load(call.in, first, points, from, n);
      for (int step = 1; step < call.steps; step++) {
        stepInPlace(chosen, from, n);
      }
      // The inputs are copies, so the last step may store straight into the state.
      run(chosen, from, n, call.out.data(), first, call.out.stride());
      if (timed) {
        double nanos = (double) (System.nanoTime() - start);
        double evaluations = (double) n * call.steps;
        loopChoice.record(evaluations, nanos);
        alignment.record(nanos / evaluations);
      }
    }

    /** Padding repeats a real point, as stale numbers could send a loop down its slow path. */
    private void load(Batch in, int first, int points, int from, int n) {
      for (int row = 0; row < program.inputs(); row++) {
        int at = layout.input(row) + from;
        System.arraycopy(in.data(), row * in.stride() + first, memory, at, points);
        if (n > points) {
          Arrays.fill(memory, at + points, at + n, memory[at]);
        }
      }
    }

    private void stepInPlace(Loops chosen, int from, int n) {
      int outputs = program.outputs().size();
      if (between.length == 0) {
        between = new double[outputs * layout.stride()];
      }
      run(chosen, from, n, between, 0, layout.stride());
      for (int row = 0; row < Math.min(outputs, program.inputs()); row++) {
        System.arraycopy(between, row * layout.stride(), memory, layout.input(row) + from, n);
      }
    }

    private void run(Loops chosen, int from, int n, double[] out, int at, int outStride) {
      for (Pass pass : routine.passes()) {
        if (pass.kind() == Pass.Opcode.STORE) {
          System.arraycopy(
              memory, pass.operands()[0] + from, out, at + pass.target() * outStride, n);
        } else {
          chosen.run(pass, weights, memory, from, from + n);
        }
      }
    }
  }
}
