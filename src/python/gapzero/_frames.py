"""A sweep's results as a DataFrame. Java writes them into NumPy's memory."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._jvm import java, strings
from ._scenarios import require_room, shared
from ._tasks import Progress, wait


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
        self._sweep.moveLines(more, shared(list(self._array[:, self._count : end])))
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
    require_room(int(source.rows()))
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
    frame.attrs["notes"] = strings(running.task().takeLines())
    return frame


def summary(model: Any, source: Any, request: Any, progress: Progress) -> pd.DataFrame:
    """A line for each outcome, with the columns of the command line's summary."""
    task = java("python.FrameSweep").summarize(model, source, request)
    result = wait(task, "sweeping", progress)
    names = strings(result.names())
    lines = [
        (
            int(one.count()),
            *(float(number) for number in (one.mean(), one.standardDeviation(), one.min())),
            *(float(one.quantile(share)) for share in (0.05, 0.5, 0.95)),
            float(one.max()),
        )
        for one in map(result.of, names)
    ]
    headings = ["count", "mean", "sd", "min", "p05", "p50", "p95", "max"]
    frame = pd.DataFrame(lines, index=pd.Index(names, name="name"), columns=headings)
    statuses = java("sweep.RowStatus").values()
    frame.attrs["statuses"] = {str(status): int(result.count(status)) for status in statuses}
    frame.attrs["notes"] = strings(task.takeLines())
    return frame
