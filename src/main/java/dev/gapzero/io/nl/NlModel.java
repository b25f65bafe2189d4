package dev.gapzero.io.nl;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.expr.Expr;
import dev.gapzero.expr.Graph;
import dev.gapzero.expr.Substitution;
import dev.gapzero.io.format.UnusedVariables;
import dev.gapzero.io.text.FileKinds;
import dev.gapzero.io.text.TextFiles;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import dev.gapzero.model.Statement;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A .nl file as a model, and the way back to the file's order for the answer. */
public final class NlModel {

  private final NlFile file;
  private final Place place;
  private final Declarations declarations = new Declarations();
  private final Graph graph = declarations.graph();
  private final Model model = new Model(declarations);
  private final NameFiles names;

  /** The objective that counts, from 0, or -1 for none. */
  private final int objective;

  private NlModel(Path path, long objectiveNumber) {
    place = Place.of(path.toString());
    file = new NlFile(path.toString(), TextFiles.bytes(path));
    names = NameFiles.beside(path, file.header, declarations);
    if (objectiveNumber > Math.max(1, file.objectives.length)) {
      throw new InputException(
          place,
          "there is no objective "
              + objectiveNumber
              + "; give objno from 0 to "
              + file.objectives.length);
    }
    objective = (int) Math.min(objectiveNumber, file.objectives.length) - 1;
  }

  /** The file of the same stub with another extension. The stub may lack its own. */
  public static Path sibling(Path stub, String extension) {
    String name = String.valueOf(stub.getFileName());
    int end =
        FileKinds.hasExtension(stub, NlFormat.EXTENSION) ? name.lastIndexOf('.') : name.length();
    return stub.resolveSibling(name.substring(0, end) + extension);
  }

  public static NlModel read(Path path) {
    return read(path, 1);
  }

  /** Objectives are numbered from 1, as by the option {@code objno}; with 0 none counts. */
  public static NlModel read(Path path, long objectiveNumber) {
    NlModel read = new NlModel(path, objectiveNumber);
    read.declare();
    return read;
  }

  /** The model, or a refusal if it is of a kind that gapzero does not solve. */
  public Model model() {
    if (file.obstacle() != null) {
      throw new InputException(
          place,
          "the model has "
              + file.obstacle()
              + ", which gapzero does not solve for; remove them, or use a mixed-integer solver");
    }
    return model;
  }

  /**
   * Writes the .sol file.
   *
   * @param values every variable by name, or nothing
   * @param duals by row; they are written if the model has an objective and there are values
   * @param code AMPL's {@code solve_result_num}
   */
  public void writeAnswer(
      String message, Map<String, Double> values, Map<String, Double> duals, int code, Writer out)
      throws IOException {
    double[] primal = new double[values.isEmpty() ? 0 : file.variables.length];
    for (int j = 0; j < primal.length; j++) {
      primal[j] = values.getOrDefault(names.variables().get(j), Double.NaN);
    }
    boolean hasDuals =
        primal.length > 0
            && declarations.statements().stream().anyMatch(Statement.Objective.class::isInstance);
    double[] dual = new double[hasDuals ? file.rows.length : 0];
    for (int i = 0; i < dual.length; i++) {
      dual[i] = duals.getOrDefault(names.rows().get(i), 0.0);
    }
    SolFile.write(file.header, message, dual, primal, Math.max(0, objective), code, out);
  }

  private void declare() {
    AddedVariables added = new AddedVariables(file);
    Expr[] images = new Expr[file.variables.length];
    for (int j = 0; j < images.length; j++) {
      if (!added.formulas.containsKey(j)) {
        NlFile.NlVariable variable = file.variables[j];
        images[j] =
            declarations.add(
                new Declarations.Variable(
                    names.variables().get(j),
                    place,
                    graph.constant(variable.lower),
                    graph.constant(variable.upper),
                    graph.constant(variable.start)));
      }
    }
    List<Expr> formulas = move(List.copyOf(added.formulas.values()), images);
    int next = 0;
    for (int j : added.formulas.keySet()) {
      images[j] = formulas.get(next++);
      declarations.add(
          new Declarations.Definition(
              names.variables().get(j), images[j], Declarations.Role.VARIABLE));
    }
    List<Integer> kept = new ArrayList<>();
    List<Expr> bodies = new ArrayList<>();
    for (int i = 0; i < file.rows.length; i++) {
      if (!added.equations.get(i)) {
        kept.add(i);
        bodies.add(file.value(file.rows[i]));
      }
    }
    List<Expr> moved = move(bodies, images);
    for (int k = 0; k < kept.size(); k++) {
      declarations.add(statement(kept.get(k), moved.get(k), images));
    }
    addObjective(images);
    fixUnused(images);
  }

  private void fixUnused(Expr[] images) {
    BitSet used = (BitSet) file.inExpressions().clone();
    for (NlFile.NlRow[] rows : List.of(file.rows, file.objectives)) {
      for (NlFile.NlRow row : rows) {
        IntStream.of(row.columns).forEach(used::set);
        if (row.partner >= 0) {
          used.set(row.partner);
        }
      }
    }
    UnusedVariables unused = new UnusedVariables(declarations);
    for (int j = used.nextClearBit(0); j < images.length; j = used.nextClearBit(j + 1)) {
      unused.fix(declarations.numberOf(images[j], place));
    }
    unused.report((first, note) -> declarations.note(note));
  }

  private List<Expr> move(List<Expr> formulas, Expr[] images) {
    return Substitution.apply(formulas, graph, leaf -> images[leaf.index()]);
  }

  /**
   * A bound that the row does not flag is the variable's own, which Pyomo merges with the
   * condition's. It must hold, but does not relax the condition, just as in a model file.
   */
  private Statement statement(int number, Expr body, Expr[] images) {
    NlFile.NlRow row = file.rows[number];
    String name = names.rows().get(number);
    if (row.partner < 0) {
      return new Statement.RangeRow(
          name, place, graph.constant(row.lower), body, graph.constant(row.upper));
    }
    NlFile.NlVariable partner = file.variables[row.partner];
    int sides =
        partner.lower == partner.upper ? NlFile.NlRow.LOWER | NlFile.NlRow.UPPER : row.sides;
    return new Statement.Complements(
        name,
        place,
        graph.constant(
            (sides & NlFile.NlRow.LOWER) != 0 ? partner.lower : Double.NEGATIVE_INFINITY),
        images[row.partner],
        graph.constant(
            (sides & NlFile.NlRow.UPPER) != 0 ? partner.upper : Double.POSITIVE_INFINITY),
        body);
  }

  /** One objective counts, as for AMPL's solvers. JuMP writes a constant one for none. */
  private void addObjective(Expr[] images) {
    if (file.objectives.length == 0) {
      return;
    }
    List<Expr> values = move(Stream.of(file.objectives).map(file::value).toList(), images);
    for (int k = 0; k < values.size(); k++) {
      declarations.add(
          new Declarations.Definition(
              names.objectives().get(k), values.get(k), Declarations.Role.OBJECTIVE));
    }
    if (objective < 0) {
      return;
    }
    String name = names.objectives().get(objective);
    Expr value = values.get(objective);
    if (value.hasVariable()) {
      Expr cost = file.objectives[objective].maximize ? value.negate() : value;
      declarations.add(new Statement.Objective(name, place, cost, List.of()));
      declarations.note(
          "the first-order conditions of " + name + " are solved, which need not give an optimum");
    }
    if (file.objectives.length > 1) {
      declarations.note(
          (objective == 0 ? "objectives after " : "objectives other than ")
              + name
              + " are passed over");
    }
  }
}
