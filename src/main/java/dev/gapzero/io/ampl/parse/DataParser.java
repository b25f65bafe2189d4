package dev.gapzero.io.ampl.parse;

import dev.gapzero.base.InputException;
import dev.gapzero.base.Place;
import dev.gapzero.io.ampl.syntax.DataListener;
import dev.gapzero.io.ampl.syntax.Entity;
import dev.gapzero.io.ampl.syntax.Numerals;
import dev.gapzero.io.ampl.syntax.Token;
import dev.gapzero.io.ampl.syntax.Tuple;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses data statements, after their keywords: lists, slices and tables. */
final class DataParser {
  private final Lexer lexer;
  private final Scope scope;
  private final DataListener data;
  private String omission = ".";

  DataParser(Lexer lexer, Scope scope, DataListener data) {
    this.data = data;
    this.lexer = lexer;
    this.scope = scope;
  }

  /** Reads one cell of a table. */
  private interface CellReader {
    void read(Tuple key);
  }

  /** Changes the sign that leaves a value out, for {@code defaultsym} and {@code nodefaultsym}. */
  void omissionSign(boolean wanted) {
    omission = wanted ? lexer.name("the sign for a value that is left out").text() : "";
    lexer.expect(";", "to end the statement");
  }

  void set() {
    Token name = lexer.name("the name of a set");
    Entity.Set set = target(name, Entity.Set.class, "set");
    Tuple subscripts = Tuple.EMPTY;
    if (set.indexing.dimension() > 0) {
      lexer.expect("[", "and the subscripts of " + set.name);
      subscripts = complete(Template.open(set.indexing.dimension()), set);
      lexer.expect("]", "to close the subscripts");
    }
    data.beginSet(set, subscripts, name.place());
    Template template = Template.open(set.dimension);
    while (hasMore()) {
      Place place = lexer.peek().place();
      if (startsTable()) {
        table(template, set, key -> setCell(set, key));
      } else if (lexer.accept("(")) {
        Template given = template(")");
        if (given.free() > 0) {
          template = given.fitted(set.dimension, set, place);
        } else if (given.size() == template.free()) {
          data.member(set, template.filled(given.filled(Tuple.EMPTY)), place);
        } else {
          data.member(set, given.fitted(set.dimension, set, place).filled(Tuple.EMPTY), place);
        }
      } else {
        data.member(set, complete(template, set), place);
      }
    }
  }

  /** Values of parameters, or starts of variables. */
  void values() {
    if (lexer.at(":") || lexer.at("default")) {
      columns();
      return;
    }
    Entity.Valued entity = valued(lexer.name("the name of a parameter"));
    int dimension = entity.indexing.dimension();
    if (lexer.accept("default")) {
      giveDefault(entity, lexer.peek().place(), atom("the default of " + entity.name));
    }
    Template template = Template.open(dimension);
    while (hasMore()) {
      Place place = lexer.peek().place();
      if (startsTable()) {
        table(template, entity, key -> valueCell(entity, key));
      } else if (lexer.accept("[")) {
        template = template("]").fitted(dimension, entity, place);
      } else {
        valueCell(entity, complete(template, entity));
      }
    }
  }

  /** {@code param: SET: a b := …}: a column for each of several parameters. */
  private void columns() {
    Place start = lexer.peek().place();
    Object fallback = lexer.accept("default") ? atom("the default") : null;
    lexer.expect(":", "before the names of the parameters");
    Entity.Set set = null;

    if (lexer.peekSecond().is(":")) {
      set = target(lexer.name("the name of a set"), Entity.Set.class, "set");
      Template.open(0).fitted(set.indexing.dimension(), set, start);
      data.beginSet(set, Tuple.EMPTY, lexer.next().place());
    }
    List<Entity.Valued> columns = new ArrayList<>();
    while (!lexer.accept(":=")) {
      columns.add(valued(lexer.name("the name of a parameter, or :=")));
    }
    if (set == null && columns.isEmpty()) {
      throw new InputException(start, "the table names no parameter; list them before :=");
    }
    Entity first = set != null ? set : columns.get(0);
    Template template = Template.open(set != null ? set.dimension : first.indexing.dimension());
    for (Entity.Valued column : columns) {
      template.fitted(column.indexing.dimension(), column, start);
      if (fallback != null) {
        giveDefault(column, start, fallback);
      }
    }
    while (hasMore()) {
      Place place = lexer.peek().place();
      if (lexer.accept("[")) {
        template = template("]").fitted(template.size(), first, place);
        continue;
      }
      Tuple key = complete(template, first);
      if (set != null) {
        data.member(set, key, place);
      }
      for (Entity.Valued column : columns) {
        valueCell(column, key);
      }
    }
  }

  /** Skips the {@code :=} that may stand between any two parts of a statement. */
  private boolean hasMore() {
    while (lexer.at(":=") || lexer.at("=")) {
      lexer.next();
    }
    return !lexer.accept(";");
  }

  private boolean startsTable() {
    if (!lexer.at("(") && !lexer.at("[")) {
      return lexer.at(":");
    }
    Token bracket = lexer.next();
    boolean transposed =
        lexer.accept("tr") && (lexer.at(")") || (lexer.accept("]") && lexer.at(":")));
    lexer.rewind(bracket);
    return transposed;
  }

  /**
   * Reads tables, up to the next template. Column labels, in one or more lines, fill the last free
   * places of the template and row labels the first; {@code (tr)} swaps the two.
   */
  private void table(Template template, Entity entity, CellReader cell) {
    boolean transposed = !lexer.at(":");
    if (transposed) {
      lexer.skipPart();
      lexer.accept(":=");
    }
    do {
      Place place = lexer.peek().place();
      List<Tuple> columns = heading(entity);
      int rowLabels = template.free() - columns.get(0).size();
      if (rowLabels < 1) {
        throw new InputException(
            place,
            "this table needs more subscripts than "
                + entity.name
                + " has free; write its data as a list, or correct its declaration");
      }
      while (isAtom(lexer.peek())) {
        Tuple row = complete(Template.open(rowLabels), entity);
        for (Tuple column : columns) {
          Tuple labels = transposed ? column.followedBy(row) : row.followedBy(column);
          cell.read(template.filled(labels));
        }
      }
    } while (lexer.at(":"));
  }

  private List<Tuple> heading(Entity entity) {
    List<Tuple> columns = new ArrayList<>();
    lexer.accept(":");
    do {
      columns.add(new Tuple(atom("a column label for " + entity.name + ", or :=")));
    } while (!lexer.at(":") && !lexer.at(":="));
    while (lexer.accept(":")) {
      for (int k = 0; k < columns.size(); k++) {
        columns.set(k, columns.get(k).followedBy(new Tuple(atom("a column label"))));
        ExpressionParser.allowed(columns.get(k).size(), lexer.peek().place());
      }
    }
    lexer.expect(":=", "after the column labels");
    return columns;
  }

  private void setCell(Entity.Set set, Tuple key) {
    Place place = lexer.peek().place();
    if (lexer.accept("+")) {
      data.member(set, key, place);
    } else if (!lexer.accept("-")) {
      throw lexer.expected("+ or - to say whether " + key + " is in " + set.name);
    }
  }

  private void valueCell(Entity.Valued entity, Tuple key) {
    Token token = lexer.peek();
    if (!isAtom(token)) {
      throw lexer.expected("a value for " + key.after(entity.name));
    }
    if (!lexer.accept(omission)) {
      data.value(entity, key, checked(entity, key, atom("a value"), token.place()), token.place());
    }
  }

  private static Object checked(Entity entity, Tuple key, Object value, Place place) {
    if (value instanceof String text && !(entity instanceof Entity.Param param && param.symbolic)) {
      throw new InputException(
          place,
          key.after(entity.name)
              + " must be a number, not '"
              + text
              + "'; look for a missing value or ';' before it, or declare the parameter symbolic");
    }
    return value;
  }

  private void giveDefault(Entity.Valued entity, Place place, Object value) {
    data.defaultValue(entity, checked(entity, Tuple.EMPTY, value, place), place);
  }

  private Entity.Valued valued(Token name) {
    return scope.entity(name) instanceof Entity.Var
        ? target(name, Entity.Var.class, "variable")
        : target(name, Entity.Param.class, "parameter");
  }

  private <T extends Entity.Valued> T target(Token name, Class<T> type, String kind) {
    Entity entity = scope.entity(name);
    if (!type.isInstance(entity)) {
      throw new InputException(
          name.place(),
          entity.name + " is not a " + kind + "; see its declaration at " + entity.place);
    }
    T target = type.cast(entity);
    target.requireAssignable(name.place());

    return target;
  }

  /** The parts up to a closing bracket. */
  private Template template(String closing) {
    List<@Nullable Object> parts = new ArrayList<>();
    while (!lexer.accept(closing)) {
      parts.add(lexer.accept("*") ? null : atom("a subscript, * or " + closing));
    }
    return new Template(parts);
  }

  /** Reads a label for each free place of a template. */
  private Tuple complete(Template template, Entity entity) {
    Object[] labels = new Object[template.free()];
    for (int k = 0; k < labels.length; k++) {
      if (!isAtom(lexer.peek())) {
        throw lexer.expected("a label for " + entity.name + (k == 0 ? ", or ';'" : ""));
      }
      labels[k] = atom("a label");
    }
    return template.filled(new Tuple(labels));
  }

  private static boolean isAtom(Token token) {
    return token.isName() || token.kind() == Token.TokenType.STRING;
  }

  private Object atom(String what) {
    if (!isAtom(lexer.peek())) {
      throw lexer.expected(what);
    }
    Token word = lexer.next();
    Double number = word.isName() ? Numerals.parse(word.text()) : null;
    return number != null ? number : word.text();
  }
}
