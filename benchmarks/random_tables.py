#!/usr/bin/env python3
"""Solves the random box problems by `gapzero sweep --table`, and checks each answer afresh.

Every number of a problem is a column of the table. Prints a Markdown table.
"""

import argparse
import csv
import math
import random
import subprocess
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODEL = HERE / "models" / "random-box.mod"
# The largest amplitude and frequency of the sine term.
CLASSES = {"affine": (0, 0), "mild": (4, 2), "hard": (40, 20)}


def problem(rng: random.Random, n: int, amplitude: float, frequency: float) -> dict[str, float]:
    indices = range(1, n + 1)
    numbers = {f"P[{i},{j}]": rng.uniform(0, 3) for i in indices for j in indices}
    ranges = {
        "r": (-2, 2),
        "w": (0, amplitude),
        "v": (0, frequency),
        "lower": (-2, 0),
        "upper": (1, 3),
    }
    for name, ends in ranges.items():
        numbers.update({f"{name}[{i}]": rng.uniform(*ends) for i in indices})
    return numbers


def is_solution(numbers: dict[str, float], row: dict[str, str], n: int) -> bool:
    if row["status"] != "solved":
        return False
    x = {i: float(row[f"x[{i}]"]) for i in range(1, n + 1)}
    for i in x:
        f = math.fsum(numbers[f"P[{i},{j}]"] * x[j] for j in x) + numbers[f"r[{i}]"]
        f += numbers[f"w[{i}]"] * math.sin(numbers[f"v[{i}]"] * x[i])
        lower, upper = numbers[f"lower[{i}]"], numbers[f"upper[{i}]"]
        if not (lower <= x[i] <= upper and abs(x[i] - min(upper, max(lower, x[i] - f))) <= 1e-8):
            return False
    return True


def sweep(launcher: str | Path, problems: list[dict[str, float]], n: int) -> tuple[int, float]:
    """Returns how many were solved, and the seconds that the whole process took."""
    with tempfile.TemporaryDirectory() as folder:
        table, out = Path(folder, "table.csv"), Path(folder, "out.csv")
        with table.open("w", newline="") as file:
            writer = csv.DictWriter(file, fieldnames=list(problems[0]))
            writer.writeheader()
            writer.writerows(problems)
        started = time.perf_counter()
        command = [launcher, "sweep", MODEL, "--set", f"n={n}", "--table", table, "--out", out]
        ending = subprocess.run(command, capture_output=True, text=True)
        seconds = time.perf_counter() - started
        if ending.returncode > 1:
            raise SystemExit(ending.stderr)
        with out.open(newline="") as file:
            rows = zip(problems, csv.DictReader(file), strict=True)
            return sum(is_solution(numbers, row, n) for numbers, row in rows), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gapzero", default=HERE.parent / "gapzero", help="the launcher")
    parser.add_argument("--count", type=int, default=1000, help="problems of each class and size")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("sizes", nargs="*", type=int, default=[5, 10, 20])
    arguments = parser.parse_args()
    print("| Class | n | Solved | Seconds |\n|---|--:|--:|--:|")
    for name, limits in CLASSES.items():
        for n in arguments.sizes:
            rng = random.Random(f"{arguments.seed} {name} {n}")
            problems = [problem(rng, n, *limits) for _ in range(arguments.count)]
            solved, seconds = sweep(arguments.gapzero, problems, n)
            print(f"| {name} | {n} | {solved:,} of {len(problems):,} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
