"""Models, and the solves and sweeps of them."""

import os
import time
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ._errors import InputError
from ._jvm import Translating, java, java_list, strings
from ._options import java_options
from ._result import Result
from ._sources import Files, Source, Text
from ._tasks import Progress, print_lines, wait

if TYPE_CHECKING:
    import pandas as pd

Values = Mapping[str, float | str]

#: So many readings with other parameters are kept for later calls.
_MOST_READINGS = 8

#: After a solve as quick as this, the next is first tried on the calling thread.
_QUICK_SECONDS = 0.01


def _names(given: str | Iterable[str] | None) -> list[str]:
    return [] if given is None else [given] if isinstance(given, str) else strings(given)


def _values(given: Values | None) -> dict[str, float | str]:
    values: dict[str, float | str] = {}
    for name, value in (given or {}).items():
        try:
            values[str(name)] = value if isinstance(value, str) else float(value)
        except (TypeError, ValueError):
            raise InputError(f"{name} must be a number or a text, not {value!r}") from None
    return values


class _Reading:
    """Java's Model."""

    def __init__(self, model: Any) -> None:
        self.model = model
        self.is_quick = False

    @cached_property
    def variables(self) -> list[str]:
        return strings(self.model.formulation().variableNames())


class Model:
    """A model, from `read`, `parse` or `from_pyomo`. Any number of threads may use it at once.

    The options of `solve` and `sweep` are those of the command line: `all`, `method`,
    `merit`, `settings` (a mapping, for -o), `start` (a mapping), `tol`, `seed`, `time_limit`,
    `max_evals`, `backend`, `device` and `threads`.
    """

    def __init__(self, source: Source, values: Values | None, parameters: Iterable[str]) -> None:
        self._source = source
        self._values = _values(values)
        self._changeable = tuple(_names(parameters))
        self._own = _Reading(source.load(self._values, self._changeable))
        self._others: dict[object, _Reading] = {}

    def __repr__(self) -> str:
        return f"<gapzero.Model {self._source.title}>"

    @property
    def variables(self) -> list[str]:
        """The names of the variables' entries, such as `q[1]`."""
        with Translating():
            return list(self._own.variables)

    @property
    def parameters(self) -> list[str]:
        """The names of the declared parameters, without subscripts."""
        return [name for name in self._parameter_names if not name.endswith("]")]

    @cached_property
    def _parameter_names(self) -> list[str]:
        return self._source.parameters()

    def _is_changeable(self, name: str) -> bool:
        return name in self._changeable or name.partition("[")[0] in self._changeable

    def _prepare(
        self, values: Values | None, varied: Iterable[str], given: Mapping[str, Any]
    ) -> tuple[_Reading, Any]:
        """A reading in which the varied parameters are changeable, and the options for it."""
        options = java_options(given)
        fixed = {}
        for name, value in _values(values).items():
            if self._is_changeable(name) and not isinstance(value, str):
                options = options.withParameter(name, value)
            else:
                fixed[name] = value
        more = tuple([name for name in dict.fromkeys(varied) if not self._is_changeable(name)])
        if not fixed and not more:
            return self._own, options
        key = (tuple(fixed.items()), more)
        reading = self._others.get(key)
        if reading is None:
            earlier = {name: v for name, v in self._values.items() if name not in fixed}
            reading = _Reading(self._source.load({**earlier, **fixed}, self._changeable + more))
            kept = list(self._others.items())[1 - _MOST_READINGS :]
            self._others = dict([*kept, (key, reading)])
        return reading, options

    def solve(
        self,
        *,
        set: Values | None = None,
        sensitivities: Iterable[str] = (),
        trace: bool = False,
        progress: Progress = None,
        **options: Any,
    ) -> Result:
        """Finds a verified solution, or with `all=True` all of them.

        `set` changes parameters for this solve. Unless they were named in `parameters` when the
        model was read, it is read again. `sensitivities` are parameters to differentiate by.
        """
        by = _names(sensitivities) if sensitivities else []
        with Translating():
            reading, chosen = self._prepare(set, by, options)
            tasks, started, report = java("python.ModelTasks"), time.perf_counter(), None
            if reading.is_quick and not by and not trace:
                report = tasks.solveAtOnce(reading.model, chosen)
            if report is None:
                task = tasks.solve(reading.model, chosen, java_list(by), bool(trace))
                between = (lambda: print_lines(task)) if trace else None
                report = wait(task, "solving", progress, between)
            reading.is_quick = time.perf_counter() - started < _QUICK_SECONDS
            return Result(report, reading.variables, self._source.title)

    def sweep(
        self,
        scenarios: "pd.DataFrame | Mapping[str, Any] | None" = None,
        *,
        grid: Mapping[str, tuple[float, float, int]] | None = None,
        draw: Mapping[str, str] | None = None,
        samples: int | None = None,
        sampling: Literal["random", "sobol"] = "random",
        columns: Iterable[str] | None = None,
        labels: Iterable[str] = (),
        summary: bool = False,
        set: Values | None = None,
        sensitivities: Iterable[str] = (),
        cold: bool = False,
        first_order: bool = False,
        progress: Progress = None,
        **options: Any,
    ) -> "pd.DataFrame":
        """Solves many scenarios, and returns a line for each under the scenarios' own index.

        The scenarios are the rows of a DataFrame, a `grid` of `name: (first, last, count)`, or so
        many `samples` from a `draw` of `name: law`, such as `"uniform(1, 2)"`. `columns` keeps only
        `status`, `residual` and the named ones, which may be objectives and defined variables. A
        row that is not solved has NaN for its values.

        With `summary` no row is kept, and there is a line for each outcome's distribution over the
        solved rows. `attrs["statuses"]` then counts how the rows ended. Notes are in
        `attrs["notes"]`.
        """
        from . import _frames, _scenarios  # pandas takes long to import

        by, kept = _names(sensitivities), _names(columns)
        if [scenarios is None, grid is None, draw is None].count(False) != 1:
            raise InputError("give the scenarios as either a DataFrame, a grid or a draw")
        if (draw is None) != (samples is None):
            raise InputError("draw and samples go together; give both")
        with Translating():
            carried = None
            if draw is not None:
                reading, chosen = self._prepare(set, strings(draw) + by, options)
                source = _scenarios.draws(draw, samples, sampling, reading.model, chosen)
            else:
                if grid is not None:
                    source = _scenarios.grid(grid)
                else:
                    source, carried = _scenarios.table(
                        scenarios, self._parameter_names, _names(labels)
                    )
                reading, chosen = self._prepare(set, strings(source.names()) + by, options)
            if carried is not None and kept:
                carried = carried.loc[:, [str(name) in kept for name in carried.columns]]
                kept = [name for name in kept if name not in strings(carried.columns)]
                kept = kept or strings(source.names())
            request = java("sweep.Request")(
                chosen, bool(cold), bool(first_order), java_list(kept), java_list(by)
            )
            if summary:
                return _frames.summary(reading.model, source, request, progress)
            return _frames.sweep(reading.model, source, request, carried, progress)


def read(
    model: str | os.PathLike[str],
    *data: str | os.PathLike[str],
    set: Values | None = None,
    parameters: Iterable[str] = (),
) -> Model:
    """Reads a model file and then its data files.

    `set` gives parameters values that beat the files'. The named `parameters` stay changeable, so
    that `solve` can give them other values without reading the model again.
    """
    return Model(Files([model, *data]), set, parameters)


def parse(text: str, *, set: Values | None = None, parameters: Iterable[str] = ()) -> Model:
    """Like `read`, from a model's text, which may end with a data section."""
    return Model(Text(text), set, parameters)


def from_pyomo(model: Any, *, set: Values | None = None, parameters: Iterable[str] = ()) -> Model:
    """Like `read`, from a Pyomo model, whose mutable parameters can be set and swept."""
    from ._pyomo_model import PyomoSource

    return Model(PyomoSource(model), set, parameters)
