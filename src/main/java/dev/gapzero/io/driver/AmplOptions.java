package dev.gapzero.io.driver;

import dev.gapzero.base.Control;
import dev.gapzero.base.InputException;
import dev.gapzero.base.Spelling;
import dev.gapzero.method.Methods;
import dev.gapzero.solve.Options;
import dev.gapzero.solve.Setting;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The options that a modelling system passes, by gapzero's names or by PATH's. */
public final class AmplOptions {
  private static final String HELP =
      """
      backend                     auto, java, native, opencl or cuda
      convergence_tolerance       the largest residual of a solution; default 1e-8
      cumulative_iteration_limit  stop after this many iterations, with code 401
      device                      the backend's device, by its number in %1$s
      major_iteration_limit       stop after this many iterations, with code 400
      max_evals                   stop after evaluating this many points
      merit                       the merit function, for methods that offer a choice
      method                      default auto; %2$s lists them
      objno                       which objective counts, from 1; 0 for none; default 1
      output                      no prints nothing; default yes
      seed                        seeds the random numbers; default 0
      threads                     host threads; default one for each core
      time_limit                  stop after this many seconds
      tol                         the same as convergence_tolerance
      trace                       yes shows each iteration and stage
      """;
  private static final List<String> OWN =
      HELP.lines().map(line -> line.substring(0, line.indexOf(' '))).toList();

  /** PATH's other options, and its driver's: the families by their first words, then the rest. */
  private static final List<String> PATH_FAMILIES =
      List.of(
          ("crash factorization gradient homotopy interior_point lemke nms output presolve"
                  + " preprocess proximal restart")
              .split(" ", -1));

  private static final List<String> PATH_OTHERS =
      List.of(
          ("chen_lambda debug domain_error_limit functimes infinity interrupt_limit logfile maxfwd"
                  + " merit_function minor_iteration_limit optfile outlev qpsolver"
                  + " return_best_point sideineq sqwarn statusfile timing version wantsol")
              .split(" ", -1));

  private static final Pattern OPTION =
      Pattern.compile("([^\\s=]+)\\s*=?\\s*(?:\"([^\"]*)\"|'([^']*)'|(\\S*))");

  private final Map<String, String> own = new LinkedHashMap<>();
  private final Map<String, String> settings = new LinkedHashMap<>();
  private final Set<String> passedOver = new LinkedHashSet<>();

  /** Takes the variable's options first, so that the arguments win. */
  public AmplOptions(String variable, List<String> arguments) {
    StringBuilder text = new StringBuilder(variable);
    for (String argument : arguments) {
      // The shell has removed the quotes from a value with blanks.
      boolean blanks = argument.matches("[^\\s=]+=[^=\"']*\\s[^=\"']*");
      text.append(' ').append(blanks ? argument.replace("=", "=\"") + '"' : argument);
    }
    Matcher option = OPTION.matcher(text);
    for (int at = 0; option.find(at); ) {
      boolean bare = option.group(1).equals("version") && !option.group().contains("version=");
      at = bare ? option.end(1) : option.end();
      int group = option.group(2) != null ? 2 : option.group(3) != null ? 3 : 4;
      add(option.group(1), option.group(group));
    }
  }

  /** The options in the variables that a solver of some name reads, its own last. */
  public static String variables(String solver, Map<String, String> environment) {
    Set<String> names = new LinkedHashSet<>();
    if (solver.equals("pathampl")) {
      names.add("path");
    }
    names.addAll(List.of(solver, "gapzero"));
    return names.stream()
        .map(name -> environment.getOrDefault(name + "_options", ""))
        .collect(Collectors.joining(" "));
  }

  public static void list(PrintWriter out) {
    out.print(String.format(Locale.ROOT, HELP, Control.LIST_DEVICES, Control.LIST_METHODS));
    out.println("A method's own settings are taken too. PATH's other options are passed over.");
  }

  private void add(String name, String value) {
    String key = abbreviated(name);
    for (String known : OWN) {
      if (known.contains("_") ? abbreviated(known).equals(key) : known.equalsIgnoreCase(name)) {
        own.put(known.equals("tol") ? "convergence_tolerance" : known, value);
        return;
      }
    }
    boolean path =
        PATH_FAMILIES.stream()
                .anyMatch(
                    family ->
                        (key + "_").startsWith(abbreviated(family) + "_")
                            && (key.contains("_") || family.equals(name)))
            || PATH_OTHERS.stream()
                .anyMatch(
                    other ->
                        other.contains("_")
                            ? abbreviated(other).equals(key)
                            : other.equalsIgnoreCase(name));
    if (path) {
      passedOver.add(name);
    } else {
      settings.put(name, value);
    }
  }

  /** PATH looks at the first three letters of each word only. */
  private static String abbreviated(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("([^_]{3})[^_]+", "$1");
  }

  Options applyTo(Options base) {
    Options options = base;
    for (Map.Entry<String, String> option : own.entrySet()) {
      String name = option.getKey();
      options =
          switch (name) {
            case "backend" -> options.withBackend(option.getValue());
            case "convergence_tolerance" -> options.withTolerance(number(name));
            case "device" -> options.withDevice((int) Math.min(whole(name), Integer.MAX_VALUE));
            case "max_evals" -> options.withMaxEvaluations(whole(name));
            case "merit" -> options.withMerit(option.getValue());
            case "method" -> options.withMethod(option.getValue());
            case "seed" -> options.withSeed(whole(name));
            case "threads" -> options.withThreads((int) Math.min(whole(name), Integer.MAX_VALUE));
            case "time_limit" ->
                options.withTimeLimit(Duration.ofNanos((long) (number(name) * 1e9)));
            default -> options;
          };
    }
    List<String> known = new ArrayList<>();
    Methods.named(options.method()).settings().forEach(setting -> known.add(setting.name()));
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      if (!known.contains(setting.getKey())) {
        known.addAll(OWN);
        known.addAll(PATH_OTHERS);
        String hint = Spelling.didYouMean(setting.getKey(), known);
        throw new InputException(
            "there is no option "
                + setting.getKey()
                + (hint.isEmpty() ? "; " + Control.LIST_AMPL_OPTIONS + " lists them" : hint));
      }
      options = options.withSetting(setting.getKey(), setting.getValue());
    }
    return options;
  }

  /** A limit on iterations, which is the largest long if it is not given. */
  long limit(String name) {
    return own.containsKey(name) ? whole(name) : Long.MAX_VALUE;
  }

  /** The number of the objective that counts, from 1, or 0 for none. */
  long objective() {
    return own.containsKey("objno") ? whole("objno") : 1;
  }

  public boolean flag(String name, boolean byDefault) {
    String value = own.get(name);
    return value == null
        ? byDefault
        : Setting.flag(name, byDefault, "").parser().apply(value.toLowerCase(Locale.ROOT));
  }

  Set<String> passedOver() {
    return passedOver;
  }

  private double number(String name) {
    return Setting.number(name, 0, "", v -> v >= 0, "a number, at least 0")
        .parser()
        .apply(own.getOrDefault(name, ""));
  }

  private long whole(String name) {
    return Setting.number(
            name, 0, "", v -> v >= 0 && v == Math.rint(v), "a whole number, at least 0")
        .parser()
        .apply(own.getOrDefault(name, ""))
        .longValue();
  }
}
