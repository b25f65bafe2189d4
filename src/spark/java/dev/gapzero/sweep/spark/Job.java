package dev.gapzero.sweep.spark;

import dev.gapzero.base.Internal;
import dev.gapzero.model.Declarations;
import dev.gapzero.model.Model;
import dev.gapzero.model.Statement;
import dev.gapzero.sweep.Plan;
import dev.gapzero.sweep.Request;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A model and what is asked of it, as the driver sends them to the executors. */
@Internal
public final class Job implements Serializable {
  private final SerializedFormulas model;
  private final List<String> parameters;
  private final Settings settings;
  private final boolean cold;
  private final boolean firstOrder;
  private final List<String> columns;
  private final List<String> sensitivities;

  public Job(Model source, Request request) {
    Declarations declared = source.declarations();
    model =
        new SerializedFormulas(
            Stream.of(
                    declared.parameters(),
                    declared.variables(),
                    declared.definitions(),
                    declared.statements(),
                    declared.restrictions())
                .flatMap(List::stream)
                .toList());
    parameters = declared.parameters().stream().map(Declarations.Parameter::name).toList();
    settings = Settings.of(request.options());
    cold = request.cold();
    firstOrder = request.firstOrder();
    columns = List.copyOf(request.columns());
    sensitivities = List.copyOf(request.sensitivities());
  }

  /** The names of the parameters that can be swept. */
  List<String> parameters() {
    return parameters;
  }

  Plan plan(List<String> names, List<String> labels) {
    Declarations declared = new Declarations();
    for (Object item : model.open(declared.graph())) {
      if (item instanceof Declarations.Parameter parameter) {
        declared.add(parameter);
      } else if (item instanceof Declarations.Variable variable) {
        declared.add(variable);
      } else if (item instanceof Declarations.Definition definition) {
        declared.add(definition);
      } else if (item instanceof Statement statement) {
        declared.add(statement);
      } else {
        declared.add((Declarations.ParameterCheck) item);
      }
    }
    Request request = new Request(settings.toOptions(), cold, firstOrder, columns, sensitivities);
    return new Plan(new Model(declared), names, labels, request);
  }
}
