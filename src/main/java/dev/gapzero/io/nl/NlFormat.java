package dev.gapzero.io.nl;

import dev.gapzero.io.format.ModelFormat;
import dev.gapzero.io.format.ModelInput;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.model.Model;
import java.nio.file.Path;

/** The files that AMPL, Pyomo and JuMP write for a solver. */
public final class NlFormat implements ModelFormat {
  static final String EXTENSION = ".nl";

  @Override
  public boolean accepts(Path file) {
    return FileKinds.hasExtension(file, EXTENSION);
  }

  @Override
  public Model read(ModelInput input) {
    return NlModel.read(input.fileAlone(EXTENSION)).model();
  }
}
