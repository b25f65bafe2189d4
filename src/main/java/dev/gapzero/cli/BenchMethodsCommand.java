package dev.gapzero.cli;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.bench.MethodComparison;
import dev.gapzero.bench.Profile;
import dev.gapzero.bench.RandomClass;
import dev.gapzero.bench.Suite;
import dev.gapzero.bench.SuiteResults;
import dev.gapzero.bench.SuiteTables;
import dev.gapzero.io.output.OutputFile;
import dev.gapzero.solve.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "methods",
    sortOptions = false,
    description = "Compare methods on model files or on seeded random problems.")
final class BenchMethodsCommand implements Callable<Integer> {
  /** The random problems are dense. */
  private static final int LARGEST_SIZE = 1000;

  private static final int MOST_INSTANCES = 1_000_000;

  private final Terminal terminal;

  @Parameters(paramLabel = "PATH", description = "Model files, or folders of .mod and .nl files.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--method",
      split = ",",
      required = true,
      paramLabel = "NAME",
      description = "The methods to compare.")
  private List<String> methods = new ArrayList<>();

  @Option(
      names = "-o",
      paramLabel = "KEY=VALUE",
      description = "A setting, for each of the methods that has it.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--class",
      split = ",",
      paramLabel = "NAME",
      description = "Random classes: affine, mild, hard, affine-ep, mild-ep.")
  private List<String> classes = new ArrayList<>();

  @Option(
      names = "--size",
      split = ",",
      paramLabel = "N",
      defaultValue = "5",
      description = "The random problems' unknowns. Default: 5.")
  private List<Integer> sizes = new ArrayList<>();

  @Option(
      names = "--instances",
      paramLabel = "N",
      description = "Problems of each class and size, with seeds from --seed on. Default: 100.")
  private int instances = 100;

  @Option(
      names = "--budget",
      split = ",",
      paramLabel = "N",
      description = "The evaluations allowed at each --size in turn, in place of --max-evals.")
  private List<Long> budgets = new ArrayList<>();

  @Option(
      names = "--gate",
      paramLabel = "TAU",
      description =
          "Pass a method once its gap is within this share of the way from the least of any method to that at the start. Default: once it has solved the problem.")
  private @Nullable Double gate;

  @Option(
      names = "--out",
      paramLabel = "FILE.csv",
      description = "Write a line for each method and problem.")
  private @Nullable Path csv;

  @Option(
      names = "--profiles",
      paramLabel = "FOLDER",
      description = "Draw each suite's performance and data profiles there, as SVG.")
  private @Nullable Path folder;

  @Option(names = "--force", description = "Replace files that exist.")
  private boolean force;

  @Mixin private CommonOptions common = new CommonOptions();

  BenchMethodsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Options options = common.toOptions(terminal);
    MethodComparison comparison = comparison(options);
    List<Suite> suites = suites(options);
    OutputFile table = csv == null ? null : new OutputFile(csv, force);
    List<Map<Profile, OutputFile>> charts = suites.stream().map(this::chartFiles).toList();
    List<SuiteResults> all = run(comparison, suites);
    if (all.stream().allMatch(results -> results.trials().isEmpty())) {
      require(
          terminal.interrupted().getAsBoolean(),
          "none of the models could be read; see the notes above");
      return ExitCode.NO_SOLUTION_RETURNED;
    }
    SuiteTables.summary(all).print(terminal.out());
    if (table != null) {
      table.write(out -> SuiteTables.writeCsv(all, out));
    }
    for (int k = 0; k < all.size(); k++) {
      SuiteResults results = all.get(k);
      charts.get(k).forEach((profile, file) -> file.write(profile.toSvg(results)));
    }
    return terminal.interrupted().getAsBoolean() ? ExitCode.NO_SOLUTION_RETURNED : ExitCode.SUCCESS;
  }

  private List<SuiteResults> run(MethodComparison comparison, List<Suite> suites) {
    double problems = suites.stream().mapToDouble(suite -> suite.entries().size()).sum();
    int[] done = {0};
    List<SuiteResults> all = new ArrayList<>();
    try (ProgressBar bar = new ProgressBar(terminal)) {
      for (Suite suite : suites) {
        all.add(comparison.run(suite, () -> bar.show(++done[0] / problems, suite::name)));
        if (terminal.interrupted().getAsBoolean()) {
          terminal.note("interrupted; only the problems that every method finished are counted");
          break;
        }
      }
    }
    return all;
  }

  private MethodComparison comparison(Options options) {
    require(!methods.isEmpty(), "--method names no method; gapzero methods lists them");
    require(
        gate == null || (gate > 0 && gate < 1), "--gate must lie between 0 and 1, such as 1e-3");
    Map<String, String> values = new LinkedHashMap<>();
    for (String text : settings) {
      Assignment setting = Assignment.parse("-o", text);
      values.put(setting.name(), setting.value());
    }
    OptionalDouble test = gate == null ? OptionalDouble.empty() : OptionalDouble.of(gate);
    return new MethodComparison(methods, options, values, test, terminal::note);
  }

  private List<Suite> suites(Options options) {
    require(
        !paths.isEmpty() || !classes.isEmpty(),
        "name some model files, a folder of them, or a --class");
    require(
        instances >= 1 && instances <= MOST_INSTANCES,
        "--instances must be from 1 to " + MOST_INSTANCES);
    require(
        !sizes.isEmpty()
            && sizes.stream().allMatch(size -> size >= 1 && size <= LARGEST_SIZE)
            && sizes.stream().distinct().count() == sizes.size(),
        "--size takes different numbers from 1 to " + LARGEST_SIZE);
    require(
        budgets.isEmpty()
            || (!classes.isEmpty()
                && budgets.size() == sizes.size()
                && budgets.stream().allMatch(budget -> budget > 0)),
        "--budget takes one positive number for each --size of a --class; --max-evals limits all alike");
    List<Suite> suites = new ArrayList<>();
    if (!paths.isEmpty()) {
      suites.add(Suite.files(paths, options.maxEvaluations()));
    }
    for (String name : new LinkedHashSet<>(classes)) {
      for (int k = 0; k < sizes.size(); k++) {
        long budget = budgets.isEmpty() ? options.maxEvaluations() : budgets.get(k);
        suites.add(
            Suite.random(RandomClass.named(name), sizes.get(k), options.seed(), instances, budget));
      }
    }
    return suites;
  }

  private Map<Profile, OutputFile> chartFiles(Suite suite) {
    if (folder == null) {
      return Map.of();
    }
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new InputException(
          Place.of(folder.toString()), "cannot make this folder; name another for --profiles", e);
    }
    Map<Profile, OutputFile> files = new LinkedHashMap<>();
    for (Profile profile : Profile.values()) {
      files.put(profile, new OutputFile(folder.resolve(profile.fileName(suite.name())), force));
    }
    return files;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new InputException(message);
    }
  }
}
