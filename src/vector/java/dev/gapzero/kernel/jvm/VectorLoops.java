package dev.gapzero.kernel.jvm;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.EnumMap;
import java.util.Map;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The passes on the Vector API.
 *
 * <p>When the JIT gives up on a vector, it puts it on the heap, and the loop turns a hundred times
 * slower for good. Three rules keep JDK 17 from that:
 *
 * <ul>
 *   <li>A loop has fewer than about 50 vector operations, constants included.
 *   <li>A vector that is carried round a loop is only ever an argument, since the JIT does not know
 *       its class and cannot call its methods directly.
 *   <li>Loops are called through method handles that are not constants, so that several are never
 *       inlined into one caller.
 * </ul>
 */
final class VectorLoops implements Loops {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > BlockLayout.LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** Every loop has the signature of {@link #run}. */
  private static final MethodType LOOP =
      MethodType.methodType(
          void.class, Pass.class, double[].class, double[].class, int.class, int.class);

  private static final Map<Pass.Opcode, MethodHandle> BY_KIND = new EnumMap<>(Pass.Opcode.class);

  static {
    bind(Pass.Opcode.AFFINE, VectorArithmetic.class, "affine");
    bind(Pass.Opcode.ADD_TWO, VectorArithmetic.class, "addTwo");
    bind(Pass.Opcode.ADD_FOUR, VectorArithmetic.class, "addFour");
    bind(Pass.Opcode.ADD_PRODUCT, VectorArithmetic.class, "addProduct");
    bind(Pass.Opcode.ADD_TWO_PRODUCTS, VectorArithmetic.class, "addTwoProducts");
    bind(Pass.Opcode.FOUR_ROWS, VectorArithmetic.class, "fourRows");
    bind(Pass.Opcode.MULTIPLY, VectorArithmetic.class, "multiply");
    bind(Pass.Opcode.DIVIDE, VectorArithmetic.class, "divide");
    bind(Pass.Opcode.MIN, VectorArithmetic.class, "min");
    bind(Pass.Opcode.MAX, VectorArithmetic.class, "max");
    bind(Pass.Opcode.COMPARE, VectorArithmetic.class, "compare");
    bind(Pass.Opcode.OR_ELSE, VectorArithmetic.class, "orElse");
    bind(Pass.Opcode.SELECT, VectorArithmetic.class, "select");
    bind(Pass.Opcode.ABS, VectorArithmetic.class, "abs");
    bind(Pass.Opcode.SQRT, VectorArithmetic.class, "sqrt");
    bind(Pass.Opcode.SINE, VectorElementary.class, "sine");
    bind(Pass.Opcode.EXPONENTIAL, VectorElementary.class, "exponential");
    bind(Pass.Opcode.SPLIT_FRACTION, VectorElementary.class, "splitFraction");
    bind(Pass.Opcode.LOGARITHM, VectorElementary.class, "logarithm");
  }

  private final Loops plain = new PlainLoops();

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  static DoubleVector load(double[] m, int at) {
    return DoubleVector.fromArray(SPECIES, m, at);
  }

  @Override
  public int width() {
    return 2 * LANES;
  }

  @Override
  public void run(Pass pass, double[] w, double[] m, int from, int to) {
    MethodHandle loop = BY_KIND.get(pass.kind());
    if (loop == null) {
      plain.run(pass, w, m, from, to);
      return;
    }
    try {
      loop.invokeExact(pass, w, m, from, to);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError("a loop threw a checked exception", e);
    }
  }

  private static void bind(Pass.Opcode kind, Class<?> owner, String name) {
    try {
      BY_KIND.put(kind, MethodHandles.lookup().findStatic(owner, name, LOOP));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name + " is missing", e);
    }
  }
}
