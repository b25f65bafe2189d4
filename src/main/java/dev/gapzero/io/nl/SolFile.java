package dev.gapzero.io.nl;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;

/** Writes the text form of the .sol file, which every client reads. */
final class SolFile {
  private SolFile() {}

  static void write(
      Header header,
      String message,
      double[] dual,
      double[] primal,
      int objective,
      int code,
      Writer out)
      throws IOException {
    for (String line : message.lines().toList()) {
      // An empty line ends the message, and Pyomo also takes the word Options for its end.
      out.write((line.isBlank() ? " " : line.replace("Options", "options")) + "\n");
    }
    out.write("\n");
    int values = Arrays.stream(primal).allMatch(Double::isFinite) ? primal.length : 0;
    int duals = Arrays.stream(dual).allMatch(Double::isFinite) ? dual.length : 0;
    if (!header.options().isEmpty()) {
      out.write(
          "Options\n" + (header.options().size() + (header.hasBoundTolerance() ? 2 : 0)) + "\n");
      for (int option : header.options()) {
        out.write(option + "\n");
      }
      out.write(header.rows() + "\n" + duals + "\n" + header.variables() + "\n" + values + "\n");
      if (header.hasBoundTolerance()) {
        out.write(header.boundTolerance() + "\n");
      }
    }
    // Without options there are no counts either, so all values must be there.
    boolean counted = !header.options().isEmpty();
    for (int i = 0; i < (counted ? duals : header.rows()); i++) {
      out.write(duals > 0 ? dual[i] + "\n" : "0\n");
    }
    for (int j = 0; j < (counted ? values : header.variables()); j++) {
      out.write(values > 0 ? primal[j] + "\n" : "0\n");
    }
    out.write("objno " + objective + " " + code + "\n");
  }
}
