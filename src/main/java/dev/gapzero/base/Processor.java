package dev.gapzero.base;

import java.lang.module.ModuleFinder;
import java.util.Optional;

/** What the processor and the JVM offer to inner loops: fused arithmetic and the Vector API. */
@Internal
public final class Processor {
  private static final long MARKED_NAN = 0x7ff8_0000_0000_0001L;

  /** A processor passes a NaN's payload on. The JDK's substitute returns its standard NaN. */
  public static final boolean FUSES =
      Double.doubleToRawLongBits(Math.fma(Double.longBitsToDouble(MARKED_NAN), 1, 1)) == MARKED_NAN;

  private static final String MODULE = "jdk.incubator.vector";
  private static final String LOADER = "jdk.internal.module";

  private Processor() {}

  /**
   * A multiply-add that is fused where the processor can. Elsewhere Math.fma takes microseconds.
   */
  public static double fma(double a, double b, double c) {
    return FUSES ? Math.fma(a, b, c) : a * b + c;
  }

  public static boolean hasVectorApi() {
    return FUSES && (isResolved() || canBeAdded());
  }

  /**
   * Makes an instance of a class in {@code src/vector}, which lies in its interface's package. It
   * is empty if a later JDK has changed the API.
   */
  public static synchronized <T> Optional<T> loadVectorClass(Class<T> type, String simpleName) {
    try {
      if (!isResolved()) {
        Class.forName(LOADER + ".Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      var constructor =
          Class.forName(type.getPackageName() + "." + simpleName)
              .asSubclass(type)
              .getDeclaredConstructor();
      constructor.setAccessible(true);
      return Optional.of(constructor.newInstance());
    } catch (ReflectiveOperationException | LinkageError e) {
      return Optional.empty();
    }
  }

  private static boolean isResolved() {
    return ModuleLayer.boot().findModule(MODULE).isPresent();
  }

  /**
   * With {@code --add-modules} the JVM prints a warning at every start that nothing turns off. So
   * our launchers export the JDK's module loader instead, and the module is added when it is
   * needed.
   */
  private static boolean canBeAdded() {
    return Object.class.getModule().isExported(LOADER, Processor.class.getModule())
        && ModuleFinder.ofSystem().find(MODULE).isPresent();
  }
}
