"""DataFrames into a sweep and out of it. Java reads and writes the arrays' own memory."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import jpype.nio
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import ColumnWarning, InputError
from ._jvm import java, java_list, strings
from ._tasks import Progress, wait

#: Java addresses less than 2 GB of an array at once.
_MOST_ROWS = (2**31 - 1) // 8


def _shared(arrays: Sequence[NDArray[np.float64]]) -> Any:
    return java_list(jpype.nio.convertToDirectBuffer(array) for array in arrays)


def _require_room(rows: int) -> None:
    if rows > _MOST_ROWS:
        raise InputError(f"a DataFrame may have {_MOST_ROWS} rows; split it, or use summarize")


@dataclass(frozen=True)
class Table:
    """Scenarios as Java's Source, and the columns of the DataFrame that are labels."""

    source: Any
    labels: pd.DataFrame


def _numbers(column: pd.Series) -> NDArray[np.float64]:
    """What is no number is NaN, which makes its row invalid. So is a date."""
    if column.dtype.kind in "mM":
        return np.full(len(column), np.nan)
    numbers = pd.to_numeric(column, errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
    return np.array(numbers, dtype=np.float64)  # contiguous, and writable as JPype demands


def table(scenarios: Any, parameters: Sequence[str], labels: Sequence[str]) -> Table:
    """Sorts the columns into parameters and labels, by the rules of the command line."""
    try:
        frame = pd.DataFrame(scenarios)
    except (TypeError, ValueError) as mistake:
        raise InputError(f"the scenarios must be a DataFrame ({mistake})") from None
    _require_room(len(frame))
    headings = [str(heading).strip() for heading in frame.columns]
    for label in labels:
        if label not in headings:
            raise InputError(f"the scenarios have no column {label} to be a label")
    known = java("io.table.ParameterHeadings")(java_list(parameters))
    matches = strings(known.parameters(java_list(headings), java_list(labels)))
    names, arrays, carried = [], [], []
    for k, (heading, name) in enumerate(zip(headings, matches)):
        numbers = _numbers(frame.iloc[:, k]) if name else np.empty(0)
        if name and (name == heading or not np.isnan(numbers).all()):
            if name != heading:
                message = f"the column {heading} is taken as the parameter {name}"
                warnings.warn(message, ColumnWarning, stacklevel=4)
            names.append(name)
            arrays.append(numbers)
            continue
        hint = str(known.misspelling(heading))
        if hint and heading not in labels and frame.dtypes.iloc[k].kind in "iuf":
            raise InputError(
                f"the model has no parameter {heading}{hint} If it is a label, name it in labels"
            )
        carried.append(k)
    if not names:
        listed = ", ".join(parameters[:8]) or "none"
        raise InputError(f"no column is headed by a parameter; the model has {listed}")
    # JPype cannot share an empty array.
    shared = _shared([array if len(array) else np.zeros(1) for array in arrays])
    source = java("python.ArrayScenarios")(java_list(names), shared, len(frame))
    return Table(source, frame.iloc[:, carried])


class _Lines:
    """Takes a running sweep's lines into one array, with a row for each column of the result."""

    def __init__(self, sweep: Any, expected: int) -> None:
        self._sweep = sweep
        self._expected = expected
        self._array = np.empty((0, 0))
        self._count = 0

    def collect(self) -> None:
        more = int(self._sweep.linesReady())
        if more == 0:
            return
        end = self._count + more
        if end > self._array.shape[1]:  # at first, and where rows have several solutions
            length = max(end, self._expected, 2 * self._count)
            larger = np.empty((self._sweep.columns().size(), length))
            if self._count:
                larger[:, : self._count] = self._array[:, : self._count]
            self._array = larger
        self._sweep.moveLines(more, _shared(list(self._array[:, self._count : end])))
        self._count = end

    def column(self, k: int) -> NDArray[np.float64]:
        return self._array[k, : self._count] if self._count else np.empty(0)


def _typed(numbers: NDArray[np.float64], content: str) -> Any:
    if content == "TEXT":
        statuses = np.array(strings(java("python.FrameSweep").statuses()), dtype=object)
        return statuses[numbers.astype(np.intp)]
    if content == "NUMBER":
        return numbers
    return pd.array(numbers, dtype="Int64" if content == "WHOLE" else "boolean")


def sweep(
    model: Any, source: Any, request: Any, labels: pd.DataFrame | None, progress: Progress
) -> pd.DataFrame:
    """The results under the index of the labels, which come first; else numbered from 0."""
    _require_room(int(source.rows()))
    running = java("python.FrameSweep")(model, source, request)
    lines = _Lines(running, int(source.rows()))
    wait(running.task(), "sweeping", progress, lines.collect)
    (_, *columns) = running.columns()
    results = {
        str(column.heading()): _typed(lines.column(k), str(column.content()))
        for k, column in enumerate(columns, start=1)
    }
    rows = lines.column(0).astype(np.intp) - 1
    carried = {}
    if labels is None:
        index = pd.RangeIndex(len(rows)) if len(rows) == source.rows() else pd.Index(rows)
    else:
        labels = labels if len(rows) == len(labels) else labels.take(rows)
        index = labels.index
        for k, name in enumerate(labels.columns):
            while name in results or name in carried:
                name = f"label {name}"
            carried[name] = labels.iloc[:, k].array.copy()
    frame = pd.DataFrame({**carried, **results}, index=index, copy=False)
    frame.attrs["notes"] = strings(running.notes())
    return frame
