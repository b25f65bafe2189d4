package dev.gapzero.io.report;

/** A picture that takes a sweep's scenarios one by one, and does not grow with their number. */
sealed interface SweepPicture {
  /** Adds a value at a scenario's inputs. */
  void add(double[] inputs, double value);

  Plot plot();

  /** A dot for each value against one input, so that branches and folds show as they are. */
  final class Branches implements SweepPicture {
    private static final int COLUMNS = 900;
    private static final int ROWS = 600;
    private static final int BLUE = 0x0072b2;

    private final int input;
    private final Axis across;
    private final Axis up;
    private final int radius;
    private final Raster raster = new Raster(COLUMNS, ROWS);
    private final boolean[] drawn = new boolean[COLUMNS * ROWS];

    Branches(int input, ColumnRange across, ColumnRange up) {
      this.input = input;
      this.across = across.axis().padded(0.02);
      this.up = up.axis().padded(0.04);
      radius = across.cells() < 100 ? 5 : 2;
    }

    @Override
    public void add(double[] inputs, double value) {
      int column = cell(across, inputs[input], COLUMNS);
      int row = cell(up, value, ROWS);
      if (column < 0 || row < 0 || drawn[row * COLUMNS + column]) {
        return;
      }
      drawn[row * COLUMNS + column] = true;
      for (int dx = -radius; dx <= radius; dx++) {
        for (int dy = -radius; dy <= radius; dy++) {
          if (dx * dx + dy * dy <= radius * radius + 1) {
            raster.paint(column + dx, row + dy, BLUE);
          }
        }
      }
    }

    @Override
    public Plot plot() {
      Plot plot = new Plot(across, up);
      plot.image(raster);
      return plot;
    }
  }

  /** The mean value in each cell of two inputs. */
  final class HeatMap implements SweepPicture {
    private final int[] input;
    private final Axis across;
    private final Axis up;
    private final Axis scale;
    private final int columns;
    private final int rows;
    private final double[] sums;
    private final long[] counts;

    HeatMap(int[] input, ColumnRange across, ColumnRange up, ColumnRange values) {
      this.input = input;
      this.across = across.cellAxis();
      this.up = up.cellAxis();
      scale = values.axis();
      columns = across.cells();
      rows = up.cells();
      sums = new double[columns * rows];
      counts = new long[columns * rows];
    }

    @Override
    public void add(double[] inputs, double value) {
      int column = cell(across, inputs[input[0]], columns);
      int row = cell(up, inputs[input[1]], rows);
      if (column >= 0 && row >= 0 && !Double.isNaN(value)) {
        sums[row * columns + column] += scale.share(value);
        counts[row * columns + column]++;
      }
    }

    @Override
    public Plot plot() {
      Raster raster = new Raster(columns, rows);
      for (int k = 0; k < sums.length; k++) {
        raster.shade(k % columns, k / columns, sums[k] / counts[k]);
      }
      Plot plot = new Plot(across, up);
      plot.image(raster);
      plot.colourKey(scale);
      return plot;
    }
  }

  /** Which of so many cells along an axis holds a value; -1 for NaN. */
  private static int cell(Axis axis, double value, int cells) {
    return Double.isNaN(value)
        ? -1
        : Math.max(0, Math.min(cells - 1, (int) (axis.share(value) * cells)));
  }
}
