package dev.gapzero.io.ampl;

import dev.gapzero.io.format.ModelFormat;
import dev.gapzero.io.format.ModelInput;
import dev.gapzero.model.Model;
import java.nio.file.Path;
import java.util.List;

/** AMPL's models, which have any name: {@code .mod}, {@code .run}, {@code .txt} or none. */
public final class AmplFormat implements ModelFormat {
  @Override
  public boolean accepts(Path file) {
    return true;
  }

  @Override
  public Model read(ModelInput input) {
    return new AmplReader(input.values(), input.parameters()).read(input.file(), input.data());
  }

  @Override
  public List<String> parameterNames(ModelInput input) {
    return new AmplReader(input.values(), input.parameters())
        .parameterNames(input.file(), input.data());
  }
}
