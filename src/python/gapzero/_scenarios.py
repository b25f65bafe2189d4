"""Makes Java's Source of scenarios. Those of a DataFrame stay in NumPy's memory."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import jpype.nio
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import ColumnWarning, InputError
from ._jvm import java, java_list, strings
from ._options import whole

#: Java addresses less than 2 GB of an array at once.
_MOST_ROWS = (2**31 - 1) // 8


def shared(arrays: Sequence[NDArray[np.float64]]) -> Any:
    return java_list(jpype.nio.convertToDirectBuffer(array) for array in arrays)


def require_room(rows: int) -> None:
    if rows > _MOST_ROWS:
        raise InputError(f"a DataFrame may have {_MOST_ROWS} rows; split it, or ask for a summary")


def _numbers(column: pd.Series) -> NDArray[np.float64]:
    """What is no number is NaN, which makes its row invalid. So is a date."""
    if column.dtype.kind in "mM":
        return np.full(len(column), np.nan)
    numbers = pd.to_numeric(column, errors="coerce").to_numpy(dtype=np.float64, na_value=np.nan)
    return np.array(numbers, dtype=np.float64)  # contiguous, and writable as JPype demands


def table(
    scenarios: Any, parameters: Sequence[str], labels: Sequence[str]
) -> tuple[Any, pd.DataFrame]:
    """The columns that are parameters, and the labels, by the rules of the command line."""
    try:
        frame = pd.DataFrame(scenarios)
    except (TypeError, ValueError) as mistake:
        raise InputError(f"the scenarios must be a DataFrame ({mistake})") from None
    require_room(len(frame))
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
                warnings.warn(message, ColumnWarning, stacklevel=3)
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
    buffers = shared([array if len(array) else np.zeros(1) for array in arrays])
    source = java("python.ArrayScenarios")(java_list(names), buffers, len(frame))
    return source, frame.iloc[:, carried]


def grid(axes: Mapping[str, Any]) -> Any:
    return java("sweep.Grid")(java_list(_axis(name, ends) for name, ends in axes.items()))


def _axis(name: str, ends: Any) -> Any:
    try:
        first, last, count = ends
        return java("sweep.Grid$GridAxis")(str(name), float(first), float(last), whole(count))
    except (OverflowError, TypeError, ValueError):
        raise InputError(f"the grid of {name} must be (first, last, count), not {ends!r}") from None


def draws(laws: Mapping[str, str], samples: Any, sampling: str, model: Any, options: Any) -> Any:
    if sampling not in ("random", "sobol"):
        raise InputError(f"sampling must be 'random' or 'sobol', not {sampling!r}")
    draw, law = java("sweep.Draws$Draw"), java("sweep.Law")
    wanted = java_list(draw(str(name), law.parse(str(text))) for name, text in laws.items())
    kind = java("sweep.Sampling").valueOf(sampling.upper())
    names = model.formulation().parameterNames()
    try:
        return java("sweep.Draws")(wanted, names, whole(samples), kind, options.seed())
    except (OverflowError, TypeError):
        raise InputError(f"samples must be a whole number, not {samples!r}") from None
