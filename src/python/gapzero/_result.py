"""What a solve returns."""

import html
import json
from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ._errors import NoSolutionError
from ._jvm import Translating


def _numbers(entries: Mapping[str, Any]) -> dict[str, float]:
    return {name: float(value) for name, value in entries.items()}


@dataclass(frozen=True)
class Point:
    """A solution, or the best point of a failed solve. The fields are those of the JSON output."""

    values: dict[str, float]
    objectives: dict[str, float]
    defined: dict[str, float]
    multipliers: dict[str, float]
    rows: dict[str, float]
    residual: float
    error: float
    proved: bool
    only_stationary: bool
    sensitivities: dict[str, dict[str, float]]
    worst_rows: dict[str, float]
    fractions: dict[str, Fraction]

    def __getitem__(self, name: str) -> float:
        """A variable, a defined variable or an objective."""
        for numbers in (self.values, self.defined, self.objectives):
            if name in numbers:
                return numbers[name]
        raise KeyError(name)


def _point(entries: Mapping[str, Any]) -> Point:
    return Point(
        values=_numbers(entries["values"]),
        objectives=_numbers(entries["objectives"]),
        defined=_numbers(entries["defined"]),
        multipliers=_numbers(entries["multipliers"]),
        rows=_numbers(entries["rows"]),
        residual=float(entries["residual"]),
        error=float(entries["error"]),
        proved=entries.get("proved", False),
        only_stationary=entries.get("only_stationary", False),
        sensitivities={k: _numbers(v) for k, v in entries.get("sensitivities", {}).items()},
        worst_rows=_numbers(entries.get("worst_rows", {})),
        fractions={k: Fraction(v) for k, v in entries.get("fractions", {}).items()},
    )


class Result:
    """What a solve found, what it proved, and what it left undecided.

    Finding no solution is a `status`. Asking such a result for a solution's numbers raises
    `NoSolutionError`, so that no other point can pass for one.
    """

    def __init__(self, report: Any, names: list[str], title: str) -> None:
        self._report = report
        self._names = names
        self._title = title
        self._values: dict[str, float] | None = None

    @cached_property
    def status(self) -> str:
        """One of solved, no_solution (which is proved), not_found and limit."""
        return str(self._report.status())

    def _require_solution(self) -> None:
        if self.status != "solved":
            raise NoSolutionError(f"there is no solution to return; the status is {self.status}")

    @cached_property
    def _json(self) -> dict[str, Any]:
        return dict(json.loads(self.to_json()))

    @property
    def values(self) -> dict[str, float]:
        """The variables of the first solution."""
        if self._values is None:
            numbers = self._report.values()
            if numbers is None:
                self._require_solution()
            self._values = dict(zip(self._names, array("d", bytes(memoryview(numbers)))))
        return self._values

    @cached_property
    def solutions(self) -> list[Point]:
        """The verified solutions: at most one, unless all were asked for."""
        return [_point(entries) for entries in self._json["solutions"]]

    @property
    def solution(self) -> Point:
        """The first solution."""
        self._require_solution()
        return self.solutions[0]

    def __getitem__(self, name: str) -> float:
        """A variable, a defined variable or an objective of the first solution."""
        return self.values[name] if name in self.values else self.solution[name]

    @property
    def objectives(self) -> dict[str, float]:
        return self.solution.objectives

    @property
    def defined(self) -> dict[str, float]:
        return self.solution.defined

    @property
    def multipliers(self) -> dict[str, float]:
        return self.solution.multipliers

    @property
    def best(self) -> Point | None:
        """Where no solution was found, the point that came closest. It is not a solution."""
        return _point(self._json["best"]) if "best" in self._json else None

    @property
    def complete(self) -> bool:
        """Whether every solution is listed and proved, and the rest of the set is proved empty."""
        return bool(self._json["complete"])

    @property
    def exhaustive(self) -> bool:
        """Whether `solutions` and `sets` are proved to describe all solutions."""
        return bool(self._json["exhaustive"])

    @property
    def sets(self) -> list[list[int]]:
        """Each maximal convex set of solutions, by its extreme points' places in `solutions`."""
        return list(self._json["sets"])

    @property
    def undecided(self) -> list[tuple[dict[str, float], dict[str, float]]]:
        """The lower and upper corners of the boxes that were neither excluded nor proved."""
        return [(_numbers(box["lower"]), _numbers(box["upper"])) for box in self._json["undecided"]]

    @property
    def notes(self) -> list[str]:
        """What you should know about the model and the solve, a sentence each."""
        return list(self._json["notes"])

    @property
    def method(self) -> str:
        return str(self._json["method"])

    @property
    def backend(self) -> str:
        return str(self._json["backend"])

    @property
    def iterations(self) -> int:
        return int(self._json["iterations"])

    @property
    def evaluations(self) -> int:
        return int(self._json["evaluations"])

    @property
    def seconds(self) -> float:
        return float(self._json["seconds"])

    def to_json(self) -> str:
        """What `gapzero solve --json` prints."""
        with Translating():
            return str(self._report.json())

    def to_html(self) -> str:
        """The page that `gapzero solve --report` writes."""
        with Translating():
            return str(self._report.page(self._title))

    def _repr_html_(self) -> str:
        """A frame keeps the page's styles from the notebook's, and lets it run no script."""
        style = "width: 100%; height: 36em; border: 0; resize: vertical"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(self.to_html())}"></iframe>'

    def __str__(self) -> str:
        with Translating():
            return "".join(f"note: {note}\n" for note in self.notes) + str(self._report.text())

    def __repr__(self) -> str:
        return f"<gapzero.Result of {self._title}: {self.status}>"
