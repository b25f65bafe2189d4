"""Waits for work in Java, so that Ctrl-C stops it and its progress shows."""

import contextlib
import math
import sys
import time
from collections.abc import Callable
from typing import Any

import jpype

from ._jvm import Translating

#: None shows a line on a terminal or in a notebook. A function gets the share that is done.
Progress = bool | Callable[[float], object] | None

_POLL_MILLISECONDS = 50
_STOP_MILLISECONDS = 2000
_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2


class _ProgressLine:
    """One line on standard error, which appears once the work has lasted a moment."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS
        self._width = 0

    def __call__(self, done: float) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + _REDRAW_SECONDS
        seconds = now - self._started
        text = f"{self._title}: {seconds:.0f} s"
        if done > 0:
            text += f", {done:.0%} done"
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(text)

    def clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def wait(
    task: Any, title: str, progress: Progress = None, between: Callable[[], object] | None = None
) -> Any:
    """The task's result. `between` is called now and then, and once more at the end."""
    line = None
    try:
        with Translating():
            while True:
                result = task.poll(_POLL_MILLISECONDS)
                if between is not None:
                    between()
                if result is not None:
                    return result
                if callable(progress):
                    done = float(task.done())
                    progress(0.0 if math.isnan(done) else done)
                elif progress or (progress is None and _is_watched()):
                    line = line or _ProgressLine(title)
                    line(float(task.done()))
    except BaseException:
        task.cancel()
        with contextlib.suppress(jpype.JException):
            task.poll(_STOP_MILLISECONDS)
        raise
    finally:
        if line is not None:
            line.clear()


def print_lines(task: Any) -> None:
    for line in task.takeLines():
        print(line, file=sys.stderr)
