package dev.gapzero.io.output;

import java.util.Arrays;
import java.util.List;

/** Rows that are kept by column: texts as they are, and all else as doubles, with NaN for none. */
public final class ColumnCells implements TableEncoder.Cells {
  private static final double[] NO_NUMBERS = {};
  private static final String[] NO_TEXTS = {};

  private final double[][] numbers;
  private final String[][] texts;
  private int capacity;
  private int rows;
  private int column;

  public ColumnCells(List<TableEncoder.Column> columns, int expectedRows) {
    capacity = Math.max(1, expectedRows);
    numbers = new double[columns.size()][];
    texts = new String[columns.size()][];
    for (int k = 0; k < numbers.length; k++) {
      boolean isText = columns.get(k).content() == TableEncoder.Content.TEXT;
      numbers[k] = isText ? NO_NUMBERS : new double[capacity];
      texts[k] = isText ? new String[capacity] : NO_TEXTS;
    }
  }

  public int rows() {
    return rows;
  }

  /** A column that is no text. It may be longer than {@link #rows}. */
  public double[] numbers(int k) {
    return numbers[k];
  }

  /** A column of text. It may be longer than {@link #rows}. */
  public String[] texts(int k) {
    return texts[k];
  }

  @Override
  public void whole(long value) {
    number((double) value);
  }

  @Override
  public void number(double value) {
    makeRoom();
    numbers[column++][rows] = value;
  }

  @Override
  public void flag(boolean value) {
    number(value ? 1 : 0);
  }

  @Override
  public void text(String value) {
    makeRoom();
    texts[column++][rows] = value;
  }

  @Override
  public void missing() {
    if (texts[column].length > 0) {
      text("");
    } else {
      number(Double.NaN);
    }
  }

  @Override
  public void endRow() {
    column = 0;
    rows++;
  }

  @Override
  public void finish() {}

  private void makeRoom() {
    if (rows == capacity) {
      capacity *= 2;
      for (int k = 0; k < numbers.length; k++) {
        if (texts[k].length > 0) {
          texts[k] = Arrays.copyOf(texts[k], capacity);
        } else {
          numbers[k] = Arrays.copyOf(numbers[k], capacity);
        }
      }
    }
  }
}
