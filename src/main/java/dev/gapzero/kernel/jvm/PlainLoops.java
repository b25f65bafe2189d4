package dev.gapzero.kernel.jvm;

import static dev.gapzero.base.Processor.fma;

import dev.gapzero.expr.Op;

/** The passes in plain Java, which is quick from a cold start and needs no incubator module. */
final class PlainLoops implements Loops {
  @Override
  public int width() {
    return 1;
  }

  @Override
  public void run(Pass pass, double[] w, double[] m, int from, int to) {
    switch (pass.kind()) {
      case AFFINE -> affine(pass, w, m, from, to);
      case ADD_TWO -> addTwo(pass, w, m, from, to);
      case ADD_FOUR -> addFour(pass, w, m, from, to);
      case ADD_PRODUCT -> addProduct(pass, w, m, from, to);
      case ADD_TWO_PRODUCTS -> addTwoProducts(pass, w, m, from, to);
      case FOUR_ROWS -> fourRows(pass, w, m, from, to);
      case MULTIPLY -> multiply(pass, m, from, to);
      case DIVIDE -> divide(pass, m, from, to);
      case MIN -> min(pass, w, m, from, to);
      case MAX -> max(pass, w, m, from, to);
      case COMPARE -> compare(pass, w, m, from, to);
      case OR_ELSE -> orElse(pass, m, from, to);
      case SELECT -> select(pass, m, from, to);
      case ABS -> abs(pass, m, from, to);
      case SQRT -> sqrt(pass, m, from, to);
      case SINE -> Elementary.sine(pass, w, m, from, to);
      case EXPONENTIAL -> Elementary.exponential(pass, m, from, to);
      case SPLIT_FRACTION -> Elementary.splitFraction(pass, m, from, to);
      case LOGARITHM -> Elementary.logarithm(pass, m, from, to);
      case REPAIR -> Elementary.repair(pass, w, m, from, to);
      case SCALAR -> scalar(pass, m, from, to);
      case STORE -> throw new IllegalArgumentException("a store is not a loop");
    }
  }

  private static void affine(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    for (int i = from; i < to; i++) {
      m[t + i] = fma(m[a + i], w0, w1);
    }
  }

  private static void addTwo(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    for (int i = from; i < to; i++) {
      m[t + i] = fma(m[b + i], w1, m[a + i] * w0);
    }
  }

  private static void addFour(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    int d = pass.operands()[3];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    double w2 = w[pass.weight() + 2];
    double w3 = w[pass.weight() + 3];
    for (int i = from; i < to; i++) {
      double sum = fma(m[b + i], w1, m[a + i] * w0);
      m[t + i] = fma(m[d + i], w3, fma(m[c + i], w2, sum));
    }
  }

  private static void addProduct(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    for (int i = from; i < to; i++) {
      m[t + i] = fma(m[b + i] * w1, m[c + i], m[a + i] * w0);
    }
  }

  private static void addTwoProducts(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    int c = pass.operands()[2];
    int d = pass.operands()[3];
    int e = pass.operands()[4];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    double w2 = w[pass.weight() + 2];
    for (int i = from; i < to; i++) {
      double sum = fma(m[b + i] * w1, m[c + i], m[a + i] * w0);
      m[t + i] = fma(m[d + i] * w2, m[e + i], sum);
    }
  }

  private static void fourRows(Pass pass, double[] w, double[] m, int from, int to) {
    int[] rows = pass.operands();
    int k = pass.weight();
    for (int i = from; i < to; i++) {
      double s0 = w[k];
      double s1 = w[k + 1];
      double s2 = w[k + 2];
      double s3 = w[k + 3];
      for (int j = 4; j < rows.length; j++) {
        double x = m[rows[j] + i];
        s0 = fma(x, w[k + 4 * j - 12], s0);
        s1 = fma(x, w[k + 4 * j - 11], s1);
        s2 = fma(x, w[k + 4 * j - 10], s2);
        s3 = fma(x, w[k + 4 * j - 9], s3);
      }
      m[rows[0] + i] = s0;
      m[rows[1] + i] = s1;
      m[rows[2] + i] = s2;
      m[rows[3] + i] = s3;
    }
  }

  private static void multiply(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    for (int i = from; i < to; i++) {
      m[t + i] = m[a + (i & aMask)] * m[b + (i & bMask)];
    }
  }

  private static void divide(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    for (int i = from; i < to; i++) {
      m[t + i] = m[a + (i & aMask)] / m[b + (i & bMask)];
    }
  }

  private static void min(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    for (int i = from; i < to; i++) {
      m[t + i] = Math.min(m[a + i], fma(m[b + i], w0, w1));
    }
  }

  private static void max(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int b = pass.operands()[1];
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    for (int i = from; i < to; i++) {
      m[t + i] = Math.max(m[a + i], fma(m[b + i], w0, w1));
    }
  }

  private static void compare(Pass pass, double[] w, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    double w0 = w[pass.weight()];
    double w1 = w[pass.weight() + 1];
    for (int i = from; i < to; i++) {
      double x = m[a + (i & aMask)];
      double y = m[b + (i & bMask)];
      m[t + i] = x < y ? w0 : x > y ? 0 : x == y ? w1 : Double.NaN;
    }
  }

  private static void orElse(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    for (int i = from; i < to; i++) {
      double x = m[a + (i & aMask)];
      m[t + i] = Double.isNaN(x) ? m[b + (i & bMask)] : x;
    }
  }

  private static void select(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    int aMask = pass.mask(0);
    int b = pass.operands()[1];
    int bMask = pass.mask(1);
    int c = pass.operands()[2];
    int cMask = pass.mask(2);
    for (int i = from; i < to; i++) {
      m[t + i] = Op.select(m[a + (i & aMask)], m[b + (i & bMask)], m[c + (i & cMask)]);
    }
  }

  private static void abs(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    for (int i = from; i < to; i++) {
      m[t + i] = Math.abs(m[a + i]);
    }
  }

  private static void sqrt(Pass pass, double[] m, int from, int to) {
    int t = pass.target();
    int a = pass.operands()[0];
    for (int i = from; i < to; i++) {
      m[t + i] = Math.sqrt(m[a + i]);
    }
  }

  private static void scalar(Pass pass, double[] m, int from, int to) {
    Op op = pass.op();
    int t = pass.target();
    int a = pass.operands()[0];
    if (op == Op.FLOOR) {
      for (int i = from; i < to; i++) {
        m[t + i] = Math.floor(m[a + i]);
      }
    } else if (op.arity() == 1) {
      for (int i = from; i < to; i++) {
        m[t + i] = op.apply(m[a + i]);
      }
    } else {
      int b = pass.operands()[1];
      for (int i = from; i < to; i++) {
        m[t + i] = op.apply(m[a + (i & pass.mask(0))], m[b + (i & pass.mask(1))]);
      }
    }
  }
}
