package dev.gapzero.io.format;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A model's files, and what the caller says of its parameters.
 *
 * @param values by name, in order; they beat the files, and a later one beats an earlier
 * @param parameters those that are to stay changeable at run time
 */
public record ModelInput(
    Path file, List<Path> data, List<Map.Entry<String, String>> values, List<String> parameters) {

  /** The file, for a format that takes neither data files nor parameters. */
  public Path fileAlone(String extension) {
    if (!data.isEmpty() || !values.isEmpty() || !parameters.isEmpty()) {
      throw new InputException(
          Place.of(file.toString()),
          "a "
              + extension
              + " file has its data built in, and no parameters; name it alone, and change values"
              + " in the system that wrote it");
    }
    return file;
  }
}
