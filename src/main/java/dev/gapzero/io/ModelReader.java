package dev.gapzero.io;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.AmplReader;
import dev.gapzero.io.ampl.Overrides;
import dev.gapzero.io.ampl.Reading;
import dev.gapzero.io.ampl.ScriptHost;
import dev.gapzero.io.nfg.NfgModel;
import dev.gapzero.io.nl.NlModel;
import dev.gapzero.model.Model;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Reads models written in AMPL, with their data, {@code .nl} files and Gambit's {@code .nfg} games.
 *
 * <pre>{@code
 * Model plain = ModelReader.read(Path.of("market.mod"), Path.of("market.dat"));
 * Model changed =
 *     ModelReader.defaults()
 *         .withValue("N", "300")
 *         .withParameter("tax")
 *         .load(Path.of("market.mod"), List.of(Path.of("market.dat")));
 * }</pre>
 *
 * <p>Immutable: each {@code with} gives a changed copy. A mistake in a file is an {@link
 * InputException} that names the place. A model may include other files.
 */
public final class ModelReader {
  private final List<Map.Entry<String, String>> values;
  private final List<String> parameters;

  private ModelReader(List<Map.Entry<String, String>> values, List<String> parameters) {
    this.values = values;
    this.parameters = parameters;
  }

  /** Reads a model file, and then each data file. */
  public static Model read(Path model, Path... data) {
    return defaults().load(model, List.of(data));
  }

  /** Reads a model from its text, which may end with a data section. */
  public static Model parse(String text) {
    return defaults().load(text);
  }

  public static ModelReader defaults() {
    return new ModelReader(List.of(), List.of());
  }

  /**
   * Gives a parameter a value that beats its formula, default and data, as {@code --set} does.
   *
   * @param name as in {@code c[3]}; without subscripts it stands for all entries
   * @param value a number, or any text for a symbolic parameter
   */
  public ModelReader withValue(String name, String value) {
    return new ModelReader(append(values, Map.entry(name, value)), parameters);
  }

  /**
   * Keeps a parameter changeable, so that a solve or a sweep can give it other values without the
   * model being read again. It must not shape a set.
   *
   * @param name as in {@code c[3]}; without subscripts it stands for all entries
   */
  public ModelReader withParameter(String name) {
    return new ModelReader(values, append(parameters, name));
  }

  /** Like {@link #read}, with this reader's values and parameters. */
  public Model load(Path model, List<Path> data) {
    return reading(model, data).checkedModel();
  }

  /** Like {@link #parse}, with this reader's values and parameters. */
  public Model load(String text) {
    return ampl().parse(text).checkedModel();
  }

  @Internal
  public Reading reading(Path model, List<Path> data) {
    if (isAmpl(model)) {
      return ampl().read(model, data);
    }
    boolean isGame = NfgModel.isNamedSo(model);
    if (!data.isEmpty() || !values.isEmpty() || !parameters.isEmpty()) {
      throw new InputException(
          Place.of(model.toString()),
          (isGame ? "a .nfg" : "a .nl")
              + " file has its data built in, and no parameters; name it alone, and change values"
              + " in the system that wrote it");
    }
    return new Reading(isGame ? NfgModel.read(model) : NlModel.read(model).model(), List.of());
  }

  private static boolean isAmpl(Path file) {
    return !NlModel.isNamedSo(file) && !NfgModel.isNamedSo(file);
  }

  /** Carries out an AMPL script, with all of its solves. */
  @Internal
  public void run(Path script, List<Path> data, ScriptHost host) {
    if (!isAmpl(script)) {
      throw new InputException(
          Place.of(script.toString()), "this is a model and no script; solve it instead");
    }
    ampl().run(script, data, host);
  }

  /** The names of the model's parameters, and of their first entries. They need have no values. */
  @Internal
  public List<String> declaredParameters(Path model, List<Path> data) {
    return isAmpl(model) ? ampl().parameterNames(model, data) : List.of();
  }

  /** The same for a model's text. */
  @Internal
  public List<String> declaredParameters(String text) {
    return ampl().parameterNames(text);
  }

  private AmplReader ampl() {
    return new AmplReader(new Overrides(values, parameters));
  }

  private static <T> List<T> append(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return longer;
  }
}
