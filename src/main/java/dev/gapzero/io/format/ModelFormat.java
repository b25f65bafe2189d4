package dev.gapzero.io.format;

import dev.gapzero.base.InputException;
import dev.gapzero.model.Model;
import java.nio.file.Path;
import java.util.List;

/** One kind of model file. */
public interface ModelFormat {
  /** Whether the file is of this kind, by its name. */
  boolean accepts(Path file);

  /** Reads a model, or throws an {@link InputException} that names the place of the mistake. */
  Model read(ModelInput input);

  /** The names of the model's parameters, and of their first entries. They need have no values. */
  default List<String> parameterNames(ModelInput input) {
    return List.of();
  }
}
