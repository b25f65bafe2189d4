package dev.gapzero.merit;

/**
 * A merit function with its constants.
 *
 * @param alpha the regularisation α
 * @param beta the D-gap's second regularisation, above α
 * @param penalty the weight ρ of the penalty form
 * @param hasImage whether each value comes with the point's image: the y that attains the
 *     regularised gap at α, or Π(x - F) where there is no regularisation. Solutions are the fixed
 *     points of that map.
 */
public record MeritChoice(
    Merit merit, double alpha, double beta, double penalty, boolean hasImage) {

  /** With the papers' constants: α = 1, but α = 0.9 and β = 1.1 in a D-gap. */
  public static MeritChoice of(Merit merit) {
    return new MeritChoice(merit, merit.isDifference() ? 0.9 : 1, 1.1, 100, false);
  }

  /** Changes α, and β in proportion. */
  public MeritChoice withAlpha(double other) {
    return new MeritChoice(merit, other, beta * (other / alpha), penalty, hasImage);
  }

  /** Multiplies α and β by a factor. */
  public MeritChoice scaled(double factor) {
    return new MeritChoice(merit, factor * alpha, factor * beta, penalty, hasImage);
  }

  public MeritChoice withPenalty(double other) {
    return new MeritChoice(merit, alpha, beta, other, hasImage);
  }

  public MeritChoice withImage() {
    return new MeritChoice(merit, alpha, beta, penalty, true);
  }

  /** The rows of the results for points of the given dimension. */
  public int resultRows(int dimension) {
    return hasImage ? 1 + dimension : 1;
  }

  /** The α that the image is taken at. */
  double imageAlpha() {
    return switch (merit) {
      case NATURAL, GAP, FISCHER_BURMEISTER, NORMAL_MAP -> 1;
      default -> alpha;
    };
  }
}
