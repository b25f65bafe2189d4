package dev.gapzero.merit;

import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.expr.Tape;
import dev.gapzero.kernel.Batch;
import dev.gapzero.kernel.Kernel;
import dev.gapzero.kernel.Program;
import dev.gapzero.model.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A merit function that is one formula. Single points are interpreted, which spares a launch. */
final class FormulaMerit implements MeritFunction {
  private final Problem box;
  private final List<Expr> formulas;
  private final MeritContext context;
  private final MeritDomain domain;
  private final double[] outputs;
  private @Nullable Kernel kernel;
  private @Nullable Interpreter interpreter;

  FormulaMerit(Problem box, MeritChoice choice, MeritContext context) {
    this.box = box;
    this.context = context;
    formulas = BoxMerits.outputs(box.structure(), choice);
    outputs = new double[formulas.size()];
    domain = choice.merit() == Merit.NORMAL_MAP ? normalDomain(box) : MeritDomain.of(box);
  }

  /** The normal map's argument passes each bound at which F may differ from zero. */
  private static MeritDomain normalDomain(Problem box) {
    double[] lower = box.lower().clone();
    double[] upper = box.upper().clone();
    for (int i = 0; i < lower.length; i++) {
      lower[i] = lower[i] == box.pairLower()[i] ? Double.NEGATIVE_INFINITY : lower[i];
      upper[i] = upper[i] == box.pairUpper()[i] ? Double.POSITIVE_INFINITY : upper[i];
    }
    return new MeritDomain(lower, upper);
  }

  @Override
  public MeritDomain domain() {
    return domain;
  }

  @Override
  public void evaluate(Batch points, Batch results) {
    if (kernel == null) {
      kernel = context.compiler().apply(Program.of(formulas, box.size()));
    }
    kernel.evaluate(points, results);
  }

  @Override
  public double value(double[] point) {
    if (interpreter == null) {
      interpreter = new Interpreter(new Tape(formulas), box.parameters());
    }
    interpreter.evaluate(point, outputs);
    return outputs[0];
  }

  @Override
  public double value(double[] point, double[] image) {
    double value = value(point);
    System.arraycopy(outputs, 1, image, 0, image.length);
    return value;
  }

  @Override
  public double[] candidate(double[] point) {
    return box.clamp(point);
  }
}
