"""Turns keyword arguments into Java's Options."""

import difflib
import functools
import operator
from collections.abc import Callable, Mapping
from typing import Any

from ._errors import InputError
from ._jvm import java

_LONGEST_NANOSECONDS = 2**62


def _time_limit(options: Any, seconds: float) -> Any:
    if not float(seconds) >= 0:
        raise ValueError("it must be at least 0")
    nanoseconds = int(min(seconds * 1e9, _LONGEST_NANOSECONDS))
    return options.withTimeLimit(java("java.time.Duration").ofNanos(nanoseconds))


def _start(options: Any, starts: Mapping[str, float]) -> Any:
    for name, value in starts.items():
        options = options.withStart(str(name), float(value))
    return options


def _settings(options: Any, settings: Mapping[str, object]) -> Any:
    for name, value in settings.items():
        text = str(value).lower() if isinstance(value, bool) else str(value)
        options = options.withSetting(str(name), text)
    return options


def whole(value: Any) -> int:
    """Takes 1e6 too."""
    return int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)


_OPTIONS: dict[str, Callable[[Any, Any], Any]] = {
    "all": lambda options, value: options.withAll(bool(value)),
    "backend": lambda options, value: options.withBackend(str(value)),
    "device": lambda options, value: options.withDevice(whole(value)),
    "max_evals": lambda options, value: options.withMaxEvaluations(whole(value)),
    "merit": lambda options, value: options.withMerit(str(value)),
    "method": lambda options, value: options.withMethod(str(value)),
    "seed": lambda options, value: options.withSeed(whole(value)),
    "settings": _settings,
    "start": _start,
    "threads": lambda options, value: options.withThreads(whole(value)),
    "time_limit": _time_limit,
    "tol": lambda options, value: options.withTolerance(float(value)),
}


@functools.cache
def _defaults(options: Any) -> Any:
    return options.defaults()


def java_options(given: Mapping[str, Any]) -> Any:
    """An option that is None keeps its default."""
    options = _defaults(java("solve.Options"))
    for name, value in given.items():
        if name not in _OPTIONS:
            close = difflib.get_close_matches(name, _OPTIONS, n=1, cutoff=0.5)
            hint = f"did you mean {close[0]}?" if close else "there are " + ", ".join(_OPTIONS)
            raise InputError(f"there is no option {name}; {hint}")
        try:
            options = options if value is None else _OPTIONS[name](options, value)
        except (AttributeError, OverflowError, TypeError, ValueError) as mistake:
            raise InputError(f"the option {name} cannot be {value!r}: {mistake}") from None
    return options
