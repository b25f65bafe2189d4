package dev.gapzero.kernel.jvm;

import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.HostBatch;
import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.Procedure.Command;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.kernel.ResidentBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Interprets a procedure on one block of lanes after another. All of its programs and maps work in
 * one array, in which the state stands where a program's inputs would.
 */
final class JavaProcedure implements ProcedureKernel {
  /** In a narrower block, calling a pass would take longer than its loop. */
  private static final int NARROWEST_BLOCK = 64;

  private final Procedure procedure;
  private final JavaQueue queue;
  private final BlockLayout layout;
  private final List<Program> programs = new ArrayList<>();
  private final List<Routine> routines = new ArrayList<>();
  private final IdentityHashMap<Program, Integer> numbers = new IdentityHashMap<>();

  /** Those of the programs, and then those of the maps. */
  private final PassList[] lists;

  private final double[][] constants;
  private final int memorySize;
  private final @Nullable Block[] blocks;
  private int version;

  JavaProcedure(Procedure procedure, JavaQueue queue) {
    this.procedure = procedure;
    this.queue = queue;
    procedure.stages().forEach(stage -> programs.add(stage.program()));
    int slots = programs.stream().mapToInt(Program::slots).max().orElse(0);
    int width = Math.max(NARROWEST_BLOCK, BlockLayout.of(procedure.rows(), slots).block());
    layout = new BlockLayout(procedure.rows(), slots, width);
    lists = new PassList[programs.size() + procedure.maps()];
    Arrays.fill(lists, PassList.of(LinearMap.NONE, layout));
    constants = new double[programs.size()][];
    // Each program's constants lie past the slots, and past those of the programs before it.
    int rows = slots;
    for (int k = 0; k < programs.size(); k++) {
      Routine routine =
          Translator.translate(programs.get(k), new BlockLayout(procedure.rows(), rows, width));
      rows += routine.spread().size() * BlockLayout.LANES / layout.stride() + 1;
      numbers.put(programs.get(k), k);
      routines.add(routine);
      constants[k] = programs.get(k).constants().initial();
      lists[k] = PassList.inPlace(routine, constants[k]);
    }
    memorySize = layout.slot(rows);
    blocks = new Block[queue.workers().threads()];
  }

  @Override
  public void setParameters(double[] parameters) {
    for (int k = 0; k < programs.size(); k++) {
      constants[k] = programs.get(k).constants().values(parameters);
      lists[k] = lists[k].withWeights(routines.get(k).weightTable(constants[k]));
    }
    version++;
  }

  @Override
  public void setMap(int number, LinearMap map) {
    lists[programs.size() + number] = PassList.of(map, layout);
  }

  @Override
  public void run(ResidentBatch in, ResidentBatch out, int lanes, double... arguments) {
    Invocation call =
        new Invocation(((HostBatch) in).batch(), ((HostBatch) out).batch(), arguments);
    queue
        .workers()
        .run(
            lanes,
            layout.block(),
            (long) procedure.cost() + 1,
            (worker, from, to) -> {
              Block block = blocks[worker];
              if (block == null) {
                block = new Block();
                blocks[worker] = block;
              }
              for (int first = from; first < to; first += layout.block()) {
                block.run(call, first, Math.min(layout.block(), to - first));
              }
            });
  }

  private record Invocation(Batch in, Batch out, double[] arguments) {}

  /** What one thread works with. */
  private final class Block {
    private final double[] memory = new double[memorySize];
    private final LoopChoice[] loopChoices = new LoopChoice[lists.length];
    private final Alignment alignment = new Alignment();
    private double[] delayed = {};
    private int versionSpread = -1;
    private int first;
    private int lanes;

    /** The lanes with their padding, and where they start in each row. */
    private int padded;

    private int shift;
    private long passesRun;

    Block() {
      Arrays.fill(memory, layout.ones(), layout.ones() + layout.stride(), 1);
      Arrays.setAll(loopChoices, k -> new LoopChoice(queue.loops(), queue.triesVectors()));
    }

    void run(Invocation call, int firstLane, int count) {
      if (versionSpread != version) {
        for (int k = 0; k < constants.length; k++) {
          routines.get(k).spreadConstants(constants[k], memory);
        }
        versionSpread = version;
      }
      first = firstLane;
      lanes = count;
      padded = (count + 2 * BlockLayout.LANES - 1) & -(2 * BlockLayout.LANES);
      shift = alignment.shift();
      passesRun = 1;
      long start = System.nanoTime();
      execute(procedure.statements(), call);
      alignment.record((double) (System.nanoTime() - start) / (passesRun * padded));
    }

    private int at(int row) {
      return layout.input(row) + shift;
    }

    private void execute(List<Command> statements, Invocation call) {
      for (Command statement : statements) {
        if (statement instanceof Procedure.Assign assign) {
          runPasses(Objects.requireNonNull(numbers.get(assign.program())));
        } else if (statement instanceof Procedure.ApplyMap apply) {
          runPasses(programs.size() + apply.map());
        } else if (statement instanceof Procedure.Repeat repeat) {
          for (int turn = 0; turn < repeat.most() && anyPositive(repeat.flagRow()); turn++) {
            execute(repeat.body(), call);
          }
        } else if (statement instanceof Procedure.Read read) {
          read(read, call.in);
        } else if (statement instanceof Procedure.Write write) {
          for (int k = 0; k < write.count(); k++) {
            int to = (write.output() + k) * call.out.stride() + first;
            System.arraycopy(memory, at(write.row() + k), call.out.data(), to, lanes);
          }
        } else if (statement instanceof Procedure.Argument argument) {
          int row = at(argument.row());
          Arrays.fill(memory, row, row + padded, call.arguments[argument.argument()]);
        } else if (statement instanceof Procedure.Enumerate enumerate) {
          for (int lane = 0, row = at(enumerate.row()); lane < padded; lane++) {
            memory[row + lane] = lane < lanes ? call.arguments[0] + (first + lane) : Double.NaN;
          }
        } else if (statement instanceof Procedure.SequencePoint sample) {
          sample(sample);
        } else {
          GroupReducer.reduce(call.in, call.out, call.arguments, first, lanes);
        }
      }
    }

    /** Padding repeats a real lane, as stale numbers could send a loop down its slow path. */
    private void read(Procedure.Read read, Batch in) {
      for (int k = 0; k < read.count(); k++) {
        int row = at(read.row() + k);
        System.arraycopy(in.data(), (read.input() + k) * in.stride() + first, memory, row, lanes);
        Arrays.fill(memory, row + lanes, row + padded, memory[row]);
      }
    }

    private void sample(Procedure.SequencePoint sample) {
      for (int dimension = 0; dimension < sample.sequence().dimensions(); dimension++) {
        for (int lane = 0, row = at(sample.row() + dimension); lane < padded; lane++) {
          long index = (long) memory[at(sample.indexRow()) + lane];
          memory[row + lane] = sample.sequence().coordinate(index, dimension);
        }
      }
    }

    private boolean anyPositive(int flagRow) {
      for (int lane = 0, row = at(flagRow); lane < lanes; lane++) {
        if (memory[row + lane] > 0) {
          return true;
        }
      }
      return false;
    }

    private void runPasses(int number) {
      PassList list = lists[number];
      if (list.passes().length == 0) {
        return;
      }
      if (delayed.length < list.delayedRows().length * layout.stride()) {
        delayed = new double[list.delayedRows().length * layout.stride()];
      }
      LoopChoice loopChoice = loopChoices[number];
      long start = System.nanoTime();
      list.run(loopChoice.loopsFor(padded), memory, delayed, layout, shift, padded);
      if (loopChoice.maySwitch(padded)) {
        loopChoice.record(
            (double) padded * list.passes().length, (double) (System.nanoTime() - start));
      }
      passesRun += list.passes().length;
    }
  }
}
