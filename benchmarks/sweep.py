#!/usr/bin/env python3
"""Times whole `gapzero sweep` processes on one thread, beside a peer in the same run.

Needs a C compiler and Debian's libsiconos-numerics-dev. Prints a Markdown table for each workload:

  cournot   the ten-firm market, beside Siconos from cold starts
  trade     trade.mod with 30, 120 and 300 unknowns over a table of draws, beside Siconos
  sparse    armington.mod and power.mod, beside the gapzero that --baseline names
  resident  the share of the processor time of further rows that OpenCL's kernels take (Linux)
"""

import argparse
import csv
import math
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODELS = HERE / "models"
# Its best run counts, so that a busy moment cannot flatter gapzero.
SICONOS_RUNS = 3
COURNOT = [str(MODELS / "cournot.mod")]
# For each number of regions, the rows that Siconos solves, and those of a sweep on native.
TRADE_ROWS = {10: (10_000, 2_500_000), 40: (1000, 250_000), 100: (100, 40_000)}
# How many times fewer rows a backend gets, so that each run takes about ten seconds.
SLOWNESS = {"native": 1, "java": 3, "opencl": 2, "cuda": 1}


@dataclass(frozen=True)
class Bench:
    launcher: str
    backends: list[str]
    scale: float
    repeat: int
    folder: Path

    def rows(self, on_native: int, backend: str) -> int:
        return max(2, round(on_native * self.scale / SLOWNESS[backend]))

    def command(self, words: list[str], backend: str) -> list[str]:
        return [self.launcher, "sweep", *words, "--backend", backend, "--threads", "1", "--force"]

    def sweep(self, words: list[str], backend: str) -> tuple[float, float]:
        """The seconds by the clock, and those of all processors. Every row must be solved."""
        started, used = time.perf_counter(), processor_seconds()
        command = self.command(words, backend)
        ending = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if ending.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{ending.stderr}")
        return time.perf_counter() - started, processor_seconds() - used

    def report(self, case: str, words: list[str], backend: str, rows: int, peer: float) -> None:
        seconds, processor = min(self.sweep(words, backend) for _ in range(self.repeat))
        rate = rows / seconds
        line(f"`{backend}`", case, rows, f"{seconds:.1f}", f"{processor:.1f}", rate, peer)

    def check_sum(self, words: list[str], backend: str, column: str, expected: float) -> None:
        self.sweep([*words, "--columns", column, "--out", "out.csv"], backend)
        with (self.folder / "out.csv").open(newline="") as results:
            total = math.fsum(float(row[column]) for row in csv.DictReader(results))
        if not math.isclose(total, expected, rel_tol=1e-8):
            sys.exit(f"the sum of {column} is {total} on {backend}, and {expected} by Siconos")

    def siconos(self, name: str, words: list[str], table: str = "") -> tuple[float, float]:
        """Its solves per second, and its sum of one variable."""
        program = self.folder / name
        includes = ["-I/usr/include/siconos", "-I/usr/include/siconos/numerics"]
        source = str(HERE / "siconos" / f"{name}.c")
        libraries = ["-lsiconos_numerics", "-lm"]
        compiler = ["cc", "-O3", "-march=native", *includes, source, "-o", str(program)]
        subprocess.run([*compiler, *libraries], check=True)
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        outputs = [
            subprocess.check_output([program, *words], input=table, text=True, env=environment)
            for _ in range(SICONOS_RUNS)
        ]
        return max((float(text.split()[0]), float(text.split()[1])) for text in outputs)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def heading(peer: str) -> None:
    print(f"\n| Solver | Case | Rows | Seconds | CPU seconds | Rows per second | × {peer} |")
    print("|---|---|--:|--:|--:|--:|--:|")


def line(who: str, case: str, rows: int, wall: str, cpu: str, rate: float, peer: float) -> None:
    cells = [who, case, f"{rows:,}", wall, cpu, f"{rate:,.0f}", f"{rate / peer:.1f}"]
    print(f"| {' | '.join(cells)} |", flush=True)


def cournot(bench: Bench) -> None:
    few = 50_000
    peer, total = bench.siconos("cournot", [str(few)])
    heading("Siconos")
    line("Siconos", "cold, solves only", few, "", "", peer, peer)
    summary, one = ["--summary", "summary.csv"], ["--columns", "q[1]", "--out", "out.csv"]
    cases = [
        ("cold, `--summary`", ["--cold", *summary], 30_000_000),
        ("warm, `--summary`", summary, 50_000_000),
        ("cold, one column", ["--cold", *one], 16_000_000),
        ("cold, all 14 columns", ["--cold", "--out", "out.csv"], 6_000_000),
    ]
    for backend in bench.backends:
        grid = [*COURNOT, "--grid", f"demand=2500:7500:{few}", "--cold"]
        bench.check_sum(grid, backend, "q[1]", total)
        for case, flags, on_native in cases if backend == "native" else cases[::2]:
            rows = bench.rows(on_native, backend)
            words = [*COURNOT, "--grid", f"demand=2500:7500:{rows}", *flags]
            bench.report(case, words, backend, rows, peer)


def trade_table(regions: int, rows: int, wide: bool) -> str:
    """Draws of sigma and of each tariff. A longer table begins with the rows of a shorter one."""
    sigma, tariff = ((3, 6), (0, 0.3)) if wide else ((4, 5), (0.1, 0.2))
    draw = random.Random(1).uniform
    lines = [",".join(["sigma", *(f"tariff[{j + 1}]" for j in range(regions))])]
    ranges = [sigma, *[tariff] * regions]
    lines += (",".join([f"{draw(*ends):.8f}" for ends in ranges]) for _ in range(rows))
    return "\n".join(lines) + "\n"


def trade(bench: Bench, sizes: list[int]) -> None:
    heading("Siconos")
    table = bench.folder / "draws.csv"
    for regions in sizes:
        few, on_native = TRADE_ROWS[regions]
        model = [str(MODELS / "trade.mod"), "--set", f"R={regions}", "--table", table.name]
        sample = trade_table(regions, few, wide=False)
        peer, total = bench.siconos("trade", [str(regions), str(few)], sample)
        line("Siconos", f"R = {regions}, solves only", few, "", "", peer, peer)
        cases: list[tuple[str, list[str], int]] = [("", [], 1), (", `--cold`", ["--cold"], 2)]
        cases.append((", wide draws", [], 2))
        for backend in bench.backends:
            table.write_text(sample)
            bench.check_sum(model, backend, "wage[2]", total)
            for case, flags, slower in cases if backend == "native" else cases[:1]:
                rows = bench.rows(on_native // slower, backend)
                table.write_text(trade_table(regions, rows, wide="wide" in case))
                words = [*model, *flags, "--columns", "wage[2]", "--out", "out.csv"]
                bench.report(f"R = {regions}{case}", words, backend, rows, peer)


def sparse(bench: Bench, baseline: str) -> None:
    heading("baseline")
    earlier = Bench(baseline, ["auto"], bench.scale, 1, bench.folder)
    cases = [
        ("armington.mod", ["--set", "R=12", "--set", "G=12"], "tariff=0:0.25", 100, 20_000),
        ("power.mod", ["--set", "N=4"], "demand=0.7:1.3", 400, 16_000),
    ]
    for name, sizes, axis, few, on_native in cases:
        words = [str(MODELS / name), *sizes, "--out", "out.csv", "--grid"]
        seconds, processor = earlier.sweep([*words, f"{axis}:{few}"], "auto")
        peer = few / seconds
        line("baseline", name, few, f"{seconds:.1f}", f"{processor:.1f}", peer, peer)
        for backend in bench.backends:
            rows = bench.rows(on_native, backend)
            bench.report(name, [*words, f"{axis}:{rows}"], backend, rows, peer)


def thread_seconds(bench: Bench, rows: int) -> tuple[float, float]:
    """The processor seconds of the whole process, and of the driver's threads that run kernels."""
    words = [*COURNOT, "--draw", "demand=uniform(2500,7500)", "--samples", str(rows), "--cold"]
    command = bench.command([*words, "--summary", "summary.csv"], "opencl")
    used = processor_seconds()
    threads: dict[int, float] = {}
    with subprocess.Popen(command, cwd=bench.folder, stderr=subprocess.DEVNULL) as sweep:
        while sweep.poll() is None:
            try:
                for task in Path(f"/proc/{sweep.pid}/task").iterdir():
                    if (task / "comm").read_text().strip() == "java":
                        threads[int(task.name)] = int((task / "schedstat").read_text().split()[0])
            except (OSError, IndexError):
                pass  # A thread has just ended.
            time.sleep(0.01)
    if sweep.returncode != 0:
        sys.exit(f"{' '.join(command)} failed")
    # The JVM names its own threads, but for the first two: the launcher's and the main one.
    kernels = sum(nanos for _, nanos in sorted(threads.items())[2:]) / 1e9
    return processor_seconds() - used, kernels


def resident(bench: Bench) -> None:
    few, many = bench.rows(20_000_000, "opencl"), bench.rows(100_000_000, "opencl")
    for rows in (few, many):
        thread_seconds(bench, rows)  # This fills the cache, so that no compiler is counted.
    (whole, kernels), (longer, more) = thread_seconds(bench, few), thread_seconds(bench, many)
    share = (more - kernels) / (longer - whole)
    print(f"\nFrom {few:,} to {many:,} draws, {longer - whole:.2f} more processor seconds,")
    print(f"of which {100 * share:.1f}% in the threads of the OpenCL device.")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("workloads", nargs="*", default=["cournot", "trade"])
    parser.add_argument("--gapzero", default=HERE.parent / "gapzero", help="the launcher")
    parser.add_argument("--baseline", help="the launcher of another version, for `sparse`")
    parser.add_argument("--backends", nargs="+", default=["native", "java"], choices=SLOWNESS)
    parser.add_argument("--regions", nargs="+", type=int, default=TRADE_ROWS, choices=TRADE_ROWS)
    parser.add_argument("--scale", type=float, default=1, help="multiply each sweep's rows")
    parser.add_argument("--repeat", type=int, default=1, help="keep the best of so many runs")
    given = parser.parse_args()
    os.environ["POCL_MAX_PTHREAD_COUNT"] = "1"
    with tempfile.TemporaryDirectory() as folder:
        launcher = os.path.abspath(given.gapzero)
        bench = Bench(launcher, given.backends, given.scale, given.repeat, Path(folder))
        for workload in given.workloads:
            if workload == "cournot":
                cournot(bench)
            elif workload == "trade":
                trade(bench, list(given.regions))
            elif workload == "sparse" and given.baseline:
                sparse(bench, os.path.abspath(given.baseline))
            elif workload == "resident":
                resident(bench)
            else:
                parser.error("choose cournot, trade, resident, or sparse with --baseline")


if __name__ == "__main__":
    main()
