package dev.gapzero.kernel;

/** Where a {@link Step} finds a number. */
public record Value(Storage kind, int index) {
  /** What the index counts. */
  public enum Storage {
    /** A row of the input batch. */
    INPUT,
    /** An entry of the {@link Constants} buffer, the same for every point. */
    CONSTANT,
    /** A temporary that an earlier step wrote. */
    SLOT
  }

  static Value slot(int index) {
    return new Value(Storage.SLOT, index);
  }

  public boolean isConstant() {
    return kind == Storage.CONSTANT;
  }
}
