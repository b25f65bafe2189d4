package dev.gapzero.io;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Internal;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Interpreter;
import dev.gapzero.io.ampl.AmplFormat;
import dev.gapzero.io.ampl.AmplReader;
import dev.gapzero.io.ampl.script.ScriptHost;
import dev.gapzero.io.format.ModelFormat;
import dev.gapzero.io.format.ModelInput;
import dev.gapzero.io.nfg.NfgFormat;
import dev.gapzero.io.nl.NlFormat;
import dev.gapzero.model.Declarations;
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
  /** The first that accepts a file reads it. AMPL accepts any, so it comes last. */
  private static final List<ModelFormat> FORMATS =
      List.of(new NlFormat(), new NfgFormat(), new AmplFormat());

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
   * Gives a parameter a value that beats its formula, default and data.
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
    return checked(loadUnchecked(model, data));
  }

  /** Like {@link #parse}, with this reader's values and parameters. */
  public Model load(String text) {
    return checked(ampl().parse(text));
  }

  /** Like {@link #load}, for a sweep, which tests the parameters' restrictions in each row. */
  @Internal
  public Model loadUnchecked(Path model, List<Path> data) {
    return formatOf(model).read(new ModelInput(model, data, values, parameters));
  }

  private static ModelFormat formatOf(Path file) {
    return FORMATS.stream().filter(format -> format.accepts(file)).findFirst().orElseThrow();
  }

  /** Refuses a model whose run-time parameters break a restriction at their nominal values. */
  private static Model checked(Model model) {
    List<Declarations.ParameterCheck> checks = model.declarations().restrictions();
    if (checks.isEmpty()) {
      return model;
    }
    double[] nominal =
        model.declarations().parameters().stream()
            .mapToDouble(Declarations.Parameter::value)
            .toArray();
    double[] holds =
        Interpreter.evaluate(
            checks.stream().map(Declarations.ParameterCheck::holds).toList(),
            new double[0],
            nominal);
    for (int k = 0; k < holds.length; k++) {
      if (holds[k] == 0) {
        throw new InputException(checks.get(k).message() + "; correct the data");
      }
    }
    return model;
  }

  /** Carries out an AMPL script, with all of its solves. */
  @Internal
  public void run(Path script, List<Path> data, ScriptHost host) {
    if (!(formatOf(script) instanceof AmplFormat)) {
      throw new InputException(
          Place.of(script.toString()), "this is a model and no script; solve it instead");
    }
    ampl().run(script, data, host);
  }

  /** The names of the model's parameters, and of their first entries. They need have no values. */
  @Internal
  public List<String> declaredParameters(Path model, List<Path> data) {
    return formatOf(model).parameterNames(new ModelInput(model, data, values, parameters));
  }

  /** The same for a model's text. */
  @Internal
  public List<String> declaredParameters(String text) {
    return ampl().parameterNames(text);
  }

  private AmplReader ampl() {
    return new AmplReader(values, parameters);
  }

  private static <T> List<T> append(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return longer;
  }
}
