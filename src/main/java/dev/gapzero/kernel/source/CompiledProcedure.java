package dev.gapzero.kernel.source;

import dev.gapzero.kernel.LinearMap;
import dev.gapzero.kernel.Procedure;
import dev.gapzero.kernel.ProcedureKernel;
import dev.gapzero.kernel.ResidentBatch;
import java.util.Arrays;

/** Keeps the constants and the table of a compiled procedure, and sends on only what changed. */
public abstract class CompiledProcedure implements ProcedureKernel {
  protected final ProcedureSource source;
  private final LinearMap[] maps;
  private double[] constants;
  private boolean newMaps = true;
  private boolean newParameters;

  protected CompiledProcedure(ProcedureSource source) {
    this.source = source;
    maps = new LinearMap[source.maps()];
    Arrays.fill(maps, LinearMap.NONE);
    constants = new double[source.firstWeight()];
    source.fillLiterals(constants);
  }

  @Override
  public final void setParameters(double[] parameters) {
    source.fill(constants, parameters);
    newParameters = true;
  }

  @Override
  public final void setMap(int number, LinearMap map) {
    maps[number] = map;
    newMaps = true;
  }

  @Override
  public final void run(ResidentBatch in, ResidentBatch out, int lanes, double... arguments) {
    int changed = newParameters ? source.firstWeight() : ProcedureSource.HEAD;
    if (newMaps) {
      changed = copyWeights();
      sendTable(source.table(maps));
    }
    System.arraycopy(arguments, 0, constants, 0, arguments.length);
    constants[Procedure.ARGUMENTS] = lanes;
    sendConstants(constants, changed);
    newMaps = false;
    newParameters = false;
    if (lanes > 0) {
      launch(in, out, lanes);
    }
  }

  /** Returns how many constants there now are. */
  private int copyWeights() {
    int at = source.firstWeight();
    int total = Math.toIntExact(at + Arrays.stream(maps).mapToLong(LinearMap::cost).sum());
    if (total > constants.length) {
      constants = Arrays.copyOf(constants, total);
    }
    for (LinearMap map : maps) {
      for (LinearMap.Product product : map.products()) {
        System.arraycopy(product.weights(), 0, constants, at, product.weights().length);
        at += product.weights().length;
      }
    }
    return total;
  }

  protected abstract void sendTable(int[] table);

  /** Replaces the first constants. If the device has fewer so far, these are all of them. */
  protected abstract void sendConstants(double[] constants, int count);

  protected abstract void launch(ResidentBatch in, ResidentBatch out, int lanes);
}
