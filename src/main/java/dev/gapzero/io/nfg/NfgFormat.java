package dev.gapzero.io.nfg;

import dev.gapzero.io.format.ModelFormat;
import dev.gapzero.io.format.ModelInput;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.io.text.TextFiles;
import dev.gapzero.model.Model;
import java.nio.file.Path;

/** Gambit's games in strategic form. */
public final class NfgFormat implements ModelFormat {
  private static final String EXTENSION = ".nfg";

  @Override
  public boolean accepts(Path file) {
    return FileKinds.hasExtension(file, EXTENSION);
  }

  @Override
  public Model read(ModelInput input) {
    Path file = input.fileAlone(EXTENSION);
    return NfgModel.parse(file.toString(), TextFiles.read(file));
  }
}
