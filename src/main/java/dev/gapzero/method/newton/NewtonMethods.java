package dev.gapzero.method.newton;

import dev.gapzero.solve.Method;
import java.util.List;

/** The Newton and pivoting methods: first those on boxes, and then those on constrained sets. */
public final class NewtonMethods {
  private NewtonMethods() {}

  public static List<Method> all() {
    return List.of(
        new HybridNewton(),
        new SemismoothNewton(),
        new LemkeMethod(),
        new JosephyNewton(),
        new GapNewton(false),
        new GapNewton(true),
        new NcpNewton(),
        new RestrictedNewton(),
        new ConstrainedNewton());
  }
}
