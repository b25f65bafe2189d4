package dev.gapzero.method.evolution;

import dev.gapzero.method.search.Polish;
import dev.gapzero.solve.Setting;
import java.util.List;

/** The settings that the two evolutionary methods share. */
final class EvolutionSettings {
  /** A generation's updates take time in proportion to the square of this. */
  static final int MOST_MEMBERS = 50_000;

  static final Setting<Integer> STALL =
      Setting.count("stall", 3, 2, "generations without gain that call for a local search");
  static final Setting<Double> ETA =
      Setting.nonNegative("eta", 1e-3, "the least relative change of fitness that is a gain");
  static final Setting<Double> NEWTON_SHARE =
      Setting.number(
          "scouts",
          0.1,
          "the share of each generation from which Newton's method is tried; the paper has 0",
          share -> share >= 0 && share <= 1,
          "a number from 0 to 1");
  static final Setting<String> TUNNEL =
      Setting.choice(
          "tunnel", "tunnels of one shape, or fitted to each basin", "fixed", "adaptive");
  static final Setting<Double> TUNNEL_DEPTH =
      Setting.positive("tunnel-epsilon", 0.1, "a fixed tunnel's factor is at most exp(1 / this)");
  static final Setting<Double> TUNNEL_RANGE =
      Setting.positive("tunnel-range", 2, "how far a fixed tunnel reaches");
  static final Setting<Double> HUMP_HEIGHT =
      Setting.positive("hump-height", 1, "what is added to the merit value at a known solution");
  static final Setting<Double> HUMP_RANGE =
      Setting.positive("hump-range", 0.3, "how far a hump reaches");
  static final Setting<Integer> SOLUTIONS =
      Setting.count("solutions", 20, 1, "when all solutions are sought, stop after so many");
  static final Setting<Integer> INEFFECTIVE =
      Setting.count("ineffective", 10, 1, "stop after so many tunnels in a row at no new solution");

  static final List<Setting<?>> SHARED =
      List.of(
          Polish.ENABLED,
          STALL,
          ETA,
          NEWTON_SHARE,
          TUNNEL,
          TUNNEL_DEPTH,
          TUNNEL_RANGE,
          HUMP_HEIGHT,
          HUMP_RANGE,
          SOLUTIONS,
          INEFFECTIVE);

  private EvolutionSettings() {}

  /** The setting of the population's size. */
  static Setting<Integer> population(int byDefault, String description) {
    Setting<Double> number =
        Setting.number(
            "population",
            byDefault,
            description,
            size -> size == byDefault || (size >= 2 && size <= MOST_MEMBERS && size % 1 == 0),
            "a whole number from 2 to " + MOST_MEMBERS);
    return new Setting<>(
        number.name(), byDefault, description, number.parser().andThen(Double::intValue));
  }

  static Setting<Integer> localSearches(int byDefault) {
    return Setting.count("searches", byDefault, 1, "local searches after each stall");
  }
}
