"""Writes answers.json: the solutions of the papers' problems, computed without gapzero.

The formulas are stated here a second time, and only the data are read from the model files. Each
problem's KKT conditions are solved from many random starts, by damped Gauss-Newton steps on the
Fischer-Burmeister function. The three continua are stated in closed form. It needs NumPy.
"""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).parent
STARTS = 1500
FAR = 1e9  # stands for a missing bound

# Points are the columns of an array, and a function returns one row for each of its entries.
Array = Any
Function = Callable[[Array], Sequence[Array]]


@dataclass(frozen=True)
class Problem:
    """F on a box, with inequalities g <= 0 and equations h = 0. Starts are drawn up to `reach`."""

    size: int
    f: Function
    lower: Array = 0.0
    upper: Array = FAR
    g: Function = field(default=lambda x: [])
    h: Function = field(default=lambda x: [])
    reach: float = 4.0
    starts: int = STARTS


def data(file: str, name: str) -> Array:
    """A vector that is given as `param q := 1 a 2 b;`, or a matrix that is given as a table."""
    found = re.findall(rf"param {name} ?(:[^=]*:=|:=)([^;]*);", (HERE / file).read_text())
    heading, body = found[-1]
    width = 2 if heading == ":=" else len(heading[1:-2].split()) + 1
    table = np.array(body.split(), dtype=float).reshape(-1, width)[:, 1:]
    return table[:, 0] if heading == ":=" else table


def column(file: str, name: str) -> Array:
    return data(file, name)[:, None]


def weighted(x: Array) -> Array:
    return np.arange(1, len(x) + 1) @ x


def josephy(x: Array, c: tuple[int, int, int] = (3, 3, 1)) -> list[Array]:
    a, b, u, v = x
    return [
        3 * a**2 + 2 * b**2 + 2 * a * b + u + 3 * v - 6,
        2 * a**2 + b**2 + a + c[0] * u + 2 * v - 2,
        3 * a**2 + 2 * b**2 + a * b + 2 * u + c[1] * v - c[2],
        a**2 + 3 * b**2 + 2 * u + 3 * v - 3,
    ]


def markets(p1: Array, p2: Array, p3: Array, level: Array) -> list[Array]:
    """Mathiesen's three excess supplies, and the loss of the activity."""
    income = 5 * p2 + 3 * p3
    return [level - 0.9 * income / p1, 5 - level - 0.1 * income / p2, 3 - level, p2 + p3 - p1]


def cournot(x: Array) -> Array:
    price = (5000 / x.sum(0)) ** (1 / 1.2)
    cost = column("nash.mod", "c") + (10 * abs(x)) ** (1 / column("nash.mod", "beta"))
    return cost - price * (1 - x / (1.2 * x.sum(0)))


def quartic(file: str) -> Function:
    matrix, p, q = data(file, "P"), column(file, "p"), column(file, "q")
    return lambda x: matrix @ x + p * x**4 + q


def arctangent(rho: float) -> Problem:
    matrix, q = data("taji-3.1.mod", "P"), column("taji-3.1.mod", "q")
    return Problem(
        5, lambda x: matrix @ x + rho * np.arctan(x - 2) + q, g=lambda x: [10 - x.sum(0)]
    )


def box(file: str, absolute: bool) -> Problem:
    matrix, q = data(file, "P"), column(file, "q")
    lower, upper = column(file, "a"), column(file, "b")
    return Problem(len(q), lambda x: matrix @ (abs(x) if absolute else x) + q, lower, upper)


def seven_map(x: Array) -> list[Array]:
    a, b, c, d, e, f, g = x
    first = [2 * a - 20, 10 * b - 120, 4 * c**3, 6 * d - 66, 40 * e**3]
    return first + [14 * f - 4 * g - 10, 4 * g - 4 * f - 8]


def seven_constraints(x: Array) -> list[Array]:
    a, b, c, d, e, f, g = x
    return [
        2 * a**2 + 3 * b**4 + c + 4 * d**2 + 5 * e - 100,
        7 * a + 3 * b + 10 * c**2 + d - e - 200,
        20 * a + b**2 + 6 * f**2 - 8 * g - 150,
        4 * a**2 + b**2 - 3 * a * b + 2 * c**2 + 5 * f - 11 * g,
    ]


def ten_map(x: Array, slope: float) -> list[Array]:
    a, b, c, d, e, f, g, h, i, j = x
    first = [2 * a + b - 14, a + 2 * b - 16, 2 * c - slope, 8 * d - 40, 2 * e - 6]
    return first + [4 * f - 4, 10 * g, 14 * h - 154, 4 * i - 40, 2 * j - 14]


def ten_constraints(x: Array) -> list[Array]:
    a, b, c, d, e, f, g, h, i, j = x
    return [
        4 * a + 5 * b - 3 * g + 9 * h - 105,
        10 * a - 8 * b - 17 * g + 2 * h,
        -8 * a + 2 * b + 5 * i - 2 * j - 12,
        3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c**2 - 7 * d - 120,
        5 * a**2 + 8 * b + (c - 6) ** 2 - 2 * d - 40,
        (a - 8) ** 2 / 2 + 2 * (b - 4) ** 2 + 3 * e**2 - f - 30,
        a**2 + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * f,
        -3 * a + 6 * b + 12 * (i - 8) ** 2 - 7 * j,
    ]


def problems() -> dict[str, Problem]:
    few = 40  # starts, for a strictly monotone problem
    triangle = np.triu(np.full((16, 16), 2.0)) - np.eye(16)
    matrix, limits = data("taji-3.2.mod", "A"), column("taji-3.2.mod", "b")
    mathisum = Problem(4, lambda x: markets(*x), h=lambda x: [x[:3].sum(0) - 1], reach=2)
    found = {
        "explcp": Problem(16, lambda x: triangle @ x - 1, starts=200),
        "josephy": Problem(4, josephy),
        "kojshin": Problem(4, lambda x: josephy(x, (10, 9, 9))),
        "nash": Problem(10, cournot, starts=few),
        "mathinum": Problem(3, lambda x: markets(4.2, *x)[:3], reach=40),
        "mathinum-paired": Problem(3, lambda x: markets(4.2, *x)[1:], reach=40),
        "mathisum": replace(mathisum, f=lambda x: np.roll(markets(*x), 1, axis=0)),
        "mathisum-paired": mathisum,
    }
    more: dict[str, Function] = {
        "explcp": lambda x: [2 - x.sum(0), x.sum(0) - 16],
        "josephy": lambda x: [4 - weighted(x), x.sum(0) - 3],
        "kojshin": lambda x: [4 - weighted(x), x.sum(0) - 3],
        "nash": lambda x: [1 - x.sum(0), x.sum(0) - 40],
        "mathinum": lambda x: [10 - x.sum(0), x.sum(0) - 30],
        "mathisum": lambda x: [x.sum(0) - 4],
    }
    for name, problem in list(found.items()):
        family = name.split("-")[0]
        found[name.replace(family, family + "*")] = replace(problem, g=more[family])
    for k in range(2, 7):
        found[f"P{k}"] = box(f"P{k}.dat", absolute=k in (4, 5))
    return found | {
        "P4-affine": box("P4.dat", absolute=False),
        "P5-affine": box("P5.dat", absolute=False),
        "taji-3.1-rho10": arctangent(10),
        "taji-3.1-rho20": arctangent(20),
        "taji-3.2": Problem(5, quartic("taji-3.2.mod"), g=lambda x: matrix @ x - limits),
        "taji-4.1": found["josephy"],
        "taji-4.4.1": Problem(10, quartic("taji-4.4.1.mod"), starts=few),
        "taji-5.1": Problem(
            2,
            lambda x: [x[0] + 2 * x[1] + 7, x[1] - 2 * x[0] + 5],
            lower=-FAR,
            g=lambda x: [x[0] ** 2 + x[1] ** 2 - 9],
        ),
        "taji-5.2": Problem(
            2,
            lambda x: [x[0] - x[1] - 7, 2 * x[1] - x[0] - 7],
            g=lambda x: [4 * x[0] ** 2 + x[1] ** 2 - 25],
        ),
        "taji-5.3": Problem(7, seven_map, g=seven_constraints, starts=few),
        "taji-5.4": Problem(10, lambda x: ten_map(x, 20), g=ten_constraints, starts=few),
        "taji-5.4-printed": Problem(10, lambda x: ten_map(x, 10), g=ten_constraints, starts=few),
        "nurminskii-vi": Problem(
            2,
            lambda u: [(u[0] - u[1] - 1) / 2, (u[1] - u[0] - 1) / 2],
            g=lambda u: [u[0] ** 2 + u[1] ** 2 - 1],
        ),
    }


def fischer_burmeister(a: Array, b: Array) -> Array:
    root = np.hypot(a, b)
    return np.where(a + b > 0, 2 * a * b / (a + b + root), a + b - root)


def residual(problem: Problem, z: Array) -> Array:
    """The unknowns are x, the inequalities' multipliers, and then the equations'."""
    x, multipliers = np.split(z, [problem.size])
    rows = np.array(problem.f(x))
    for j in range(problem.size if len(multipliers) else 0):
        moved = x.astype(complex)
        moved[j] += 1e-30j  # the complex step gives the constraints' exact derivatives
        slopes = np.array([*problem.g(moved), *problem.h(moved)]).imag * 1e30
        rows[j] += (multipliers * slopes).sum(0)
    rows = fischer_burmeister(x - problem.lower, -fischer_burmeister(problem.upper - x, -rows))
    slacks = [fischer_burmeister(m, -g) for m, g in zip(multipliers, problem.g(x))]
    return np.array([*rows, *slacks, *problem.h(x)])


def solve(problem: Problem) -> list[Array]:
    """The distinct solutions in order, each with its multipliers."""
    random = np.random.default_rng(1)
    n = problem.size
    low = np.maximum(problem.lower, -problem.reach)
    x = random.uniform(low, np.minimum(problem.upper, problem.reach), (n, problem.starts))
    x[:, ::2] = low + (x[:, ::2] - low) * random.random(x[:, ::2].shape) ** 3  # near the bounds
    count = len(problem.g(x)) + len(problem.h(x))
    z = np.vstack([x, random.exponential(2, (count, problem.starts))])
    unit = np.eye(len(z))
    damping = np.ones(problem.starts)
    for _ in range(1500 if problem.starts < 100 else 150):
        r = residual(problem, z)
        columns = [(residual(problem, z + 1e-7 * e[:, None]) - r) * 1e7 for e in unit]
        transposed = np.nan_to_num(np.array(columns).transpose(2, 0, 1)).clip(-1e6, 1e6)
        normal = transposed @ transposed.transpose(0, 2, 1)
        normal += unit * (normal + 1e-3) * damping[:, None, None]
        trial = z - np.linalg.solve(normal, transposed @ np.nan_to_num(r).T[:, :, None])[:, :, 0].T
        better = (residual(problem, trial) ** 2).sum(0) < (r**2).sum(0)
        z = np.where(better, trial, z)
        damping = (damping * np.where(better, 0.2, 5)).clip(1e-12, 1e9)
    defined = np.isfinite(problem.f(z[:n].round(6))).all(0)
    errors = np.where(defined, abs(residual(problem, z)).max(0), np.inf)
    distinct: list[Array] = []
    for k in np.argsort(errors):
        if errors[k] < 1e-11 and all(abs(z[:n, k] - d[:n]).max() > 1e-4 for d in distinct):
            distinct.append(np.where(abs(z[:, k]) < 1e-11, 0.0, z[:, k]))
    return sorted(distinct, key=tuple)


def continua() -> dict[str, dict[str, Any]]:
    """The solutions of badfree are (s, s, 1/2, 1/2, t) with s = max(0, 1 - t).

    Its two constraints leave -1/4 <= t <= 4 of them, and add points with positive multipliers.
    Those of P1 are the points of its box with x1 + x2 = 1.
    """
    corner, high, low = ([s, s, 0.5, 0.5, t] for s, t in ((0, 1), (0, 4), (1.25, -0.25)))
    rays = [{"origin": corner, "direction": d} for d in ([0, 0, 0, 0, 1], [1, 1, 0, 0, -1])]
    starred = Problem(
        5,
        lambda x: [x[0] + x[4] - 1, x[1] + x[4] - 1, x[2] - 0.5, x[3] - 0.5, x[2] + x[3] - 1],
        lower=np.array([[0], [0], [0], [0], [-FAR]]),
        g=lambda x: [x.sum(0) - 5, 6 - weighted(x)],
        reach=6,
    )
    isolated = [list(z[:5]) for z in solve(starred) if max(z[5:]) > 1e-3]
    return {
        "badfree": {"solutions": [corner, high, low], "rays": rays},
        "badfree*": {
            "solutions": [corner, high, low, *isolated],
            "segments": [[corner, high], [corner, low]],
        },
        "P1": {"solutions": [[0, 1], [1, 0]], "segments": [[[0, 1], [1, 0]]]},
    }


def main() -> None:
    np.seterr(all="ignore")  # a start or a step may leave the domain
    answers = continua()
    for name, problem in problems().items():
        points = solve(problem)
        answers[name] = {"solutions": [list(z[: problem.size]) for z in points]}
        if name.startswith(("taji", "nash")) and len(points[0]) > problem.size:
            answers[name]["multipliers"] = list(points[0][problem.size :])
    for conditions, source in (("taji-4.3", "taji-5.3"), ("taji-4.5", "taji-5.4")):
        known = answers[source]
        answers[conditions] = {"solutions": [known["solutions"][0] + known["multipliers"]]}
    squares = [[u * u for u in point] for point in answers["nurminskii-vi"]["solutions"]]
    answers["nurminskii-vli"] = {"solutions": squares}
    lines = (f" {json.dumps(name)}: {json.dumps(answers[name])}" for name in sorted(answers))
    (HERE / "answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
