#!/usr/bin/python3
"""Times whole solves of large models, beside SciPy's time for the 300 x 300 obstacle problem.

Run it from the project's root. Each solve is a process of its own, in the default heap.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

MODELS = Path("benchmarks/models")
CASES: dict[str, list[Path | str]] = {
    "rings": [MODELS / "rings.mod"],
    "grid-traffic": [MODELS / "grid-traffic.mod", "g=8", "every=2", "load=8000"],
    "brick-wall": [MODELS / "brick-wall.mod"],
    "armington-38": [MODELS / "armington.mod", "R=38", "G=38"],
    "armington-60": [MODELS / "armington.mod", "R=60", "G=57"],
    "armington-84": [MODELS / "armington.mod", "R=84", "G=84"],
    "power": [MODELS / "power.mod", "N=200", "T=242"],
}


@dataclass
class Timing:
    seconds: float
    megabytes: float
    status: str
    values: dict[str, float]
    factorizations: str


def solve(launcher: str, arguments: list[Path | str]) -> Timing:
    command = [launcher, "solve", "--json", "--trace"]
    for argument in arguments:
        command += [str(argument)] if isinstance(argument, Path) else ["--set", argument]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        usage = os.wait4(subprocess.Popen(command, stdout=out, stderr=err).pid, 0)[2]
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        result = json.loads(out.read() or '{"status": "error", "solutions": []}')
        count = re.search(r"(\d+) factorisations", err.read())
    values = result["solutions"][0]["values"] if result["solutions"] else {}
    return Timing(
        seconds, usage.ru_maxrss / 1024, result["status"], values, count[1] if count else "-"
    )


def write_network(stem: Path, data: Path) -> None:
    """Writes traffic.mod's data from STEM_net.tntp and STEM_trips.tntp."""
    head, body = Path(f"{stem}_net.tntp").read_text().split("<END OF METADATA>")
    sizes = {name: int(number) for name, number in re.findall(r"<([A-Z ]+)> *(\d+)", head)}
    links = [line.split() for line in body.splitlines() if line.strip()[:1].isdigit()]
    lines = [
        f"set Nodes := {' '.join(str(k + 1) for k in range(sizes['NUMBER OF NODES']))};",
        f"set Zones := {' '.join(str(k + 1) for k in range(sizes['NUMBER OF ZONES']))};",
        f"param first_through := {sizes['FIRST THRU NODE']};",
        "param: Links: capacity free_time b power :=",
        *(" ".join(link[:3] + link[4:7]) for link in links),
        "; param trips :=",
    ]
    for origin in Path(f"{stem}_trips.tntp").read_text().split("Origin")[1:]:
        pairs = re.findall(r"(\d+) *: *([\d.]+)", origin)
        lines += [f"{origin.split()[0]} {zone} {trips}" for zone, trips in pairs]
    data.write_text("\n".join(lines) + ";\n")


def worst_flow_error(stem: Path, values: dict[str, float]) -> float:
    published = [line.split() for line in Path(f"{stem}_flow.tntp").read_text().splitlines()[1:]]
    error = {(link[0], link[1]): -float(link[2]) for link in published if link}
    for name, value in values.items():
        if name.startswith("x["):
            tail, head, _ = name[2:-1].split(",")
            error[tail, head] += value
    return max(abs(value) for value in error.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(CASES)}, obstacle, traffic")
    parser.add_argument("--launcher", default="./gapzero")
    parser.add_argument("--release", help="the launcher of an earlier release, to time beside it")
    parser.add_argument("--obstacle", type=Path, help="MCPLIB's obstacle.mod")
    parser.add_argument("--network", type=Path, help="a TNTP network, less its _net.tntp")
    options = parser.parse_args()
    peer = [sys.executable, "benchmarks/scipy/obstacle.py", "300"]
    scipy = float(subprocess.run(peer, check=True, capture_output=True).stdout.split()[0])
    print(f"SciPy: {scipy:.1f} s\n")
    print("| Model | Variables | Status | Seconds | × SciPy | MB | Factorisations | Remark |")
    print("|---|--:|---|--:|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        cases = dict(CASES)
        if options.obstacle:
            cases["obstacle"] = [options.obstacle, "M=300", "N=300"]
        if options.network:
            write_network(options.network, Path(folder, "network.dat"))
            cases["traffic"] = [MODELS / "traffic.mod", Path(folder, "network.dat")]
        for name in options.cases or cases:
            run = solve(options.launcher, cases[name])
            remark = ""
            if name == "traffic":
                remark = f"flows off by {worst_flow_error(options.network, run.values):.1g}"
            if options.release and name in ("armington-38", "obstacle"):
                remark = f"the release: {solve(options.release, cases[name]).seconds:.1f} s"
            print(
                f"| {name} | {len(run.values)} | {run.status} | {run.seconds:.1f} |"
                f" {run.seconds / scipy:.2f} | {run.megabytes:.0f} | {run.factorizations} |"
                f" {remark} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
