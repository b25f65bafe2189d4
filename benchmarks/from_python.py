"""What Python costs on the ten-firm Cournot model: a solve against Java, a sweep against the shell.

Run it as `PYTHONPATH=src/python python3 benchmarks/from_python.py`.
"""

import math
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import gapzero
from gapzero._jvm import home

HERE = Path(__file__).resolve().parent
MODEL = HERE / "models" / "cournot.mod"
ROUNDS, SOLVES, ROWS = 12, 2000, 1_000_000


def solve_in_java() -> tuple[float, float]:
    source = HERE / "java/dev/gapzero/benchmarks/RepeatedSolve.java"
    java = ["java", "-XX:+UseParallelGC", "-cp", f"{home()}/lib/*", str(source)]
    seconds, total = subprocess.check_output([*java, MODEL, str(ROUNDS), str(SOLVES)]).split()
    return float(seconds), float(total)


def solve_in_python(model: gapzero.Model) -> tuple[float, float]:
    best = math.inf
    for _ in range(ROUNDS):
        start = time.perf_counter()
        demands = (2500 + 5000 * k / SOLVES for k in range(SOLVES))
        total = sum(model.solve(set={"demand": demand}).values["q[1]"] for demand in demands)
        best = min(best, (time.perf_counter() - start) / SOLVES)
    return best, total


def sweep_in_shell(scenarios: pd.DataFrame) -> float:
    with tempfile.TemporaryDirectory() as folder:
        scenarios.to_csv(f"{folder}/in.csv", index=False)
        files = ["--table", f"{folder}/in.csv", "--out", f"{folder}/out.csv"]
        start = time.perf_counter()
        subprocess.run(["sh", home() / "bin/gapzero", "sweep", MODEL, *files], check=True)
        return time.perf_counter() - start


def main() -> None:
    model = gapzero.read(MODEL, parameters=["demand"])
    scenarios = pd.DataFrame({"demand": np.random.default_rng(0).uniform(2500, 7500, ROWS)})
    shell = sweep_in_shell(scenarios)
    start = time.perf_counter()
    frame = model.sweep(scenarios, progress=False)
    first = time.perf_counter() - start
    if not (frame["status"] == "solved").all():
        raise SystemExit("not every row is solved")
    print(f"sweep: {first:.2f} s from Python, {shell:.2f} s in the shell; rate {shell / first:.2f}")

    (java, expected), (python, total) = solve_in_java(), solve_in_python(model)
    if not math.isclose(total, expected):
        raise SystemExit("Java and Python disagree")
    print(f"solve: {python * 1e6:.0f} us, {java * 1e6:.0f} us in Java; cost {python / java:.2f}")


if __name__ == "__main__":
    main()
