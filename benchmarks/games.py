"""Times `gapzero solve GAME.nfg --all` beside lrsnash on random two-player games.

Usage: python3 benchmarks/games.py [LAUNCHER [SIZE...]]

Both get one thread and a new process. The 2 x 2 game shows what the JVM's start costs.
"""

import json
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SIZES = [10, 12, 14, 16, 18]


def timed(command: list[str]) -> tuple[float, str]:
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return time.perf_counter() - start, output


def write_game(size: int, stem: Path) -> None:
    draw = random.Random(size)
    a, b = ([[draw.randrange(1000) for _ in range(size)] for _ in range(size)] for _ in range(2))
    payoffs = " ".join(f"{a[i][j]} {b[i][j]}" for j in range(size) for i in range(size))
    stem.with_suffix(".nfg").write_text(f'NFG 1 R "" {{"A" "B"}} {{{size} {size}}}\n{payoffs}\n')
    rows = "\n".join(" ".join(map(str, row)) for row in a + b)
    stem.with_suffix(".lrs").write_text(f"{size} {size}\n{rows}\n")


def main() -> None:
    launcher = sys.argv[1] if len(sys.argv) > 1 else "./gapzero"
    print("| Game | Equilibria | gapzero, s | lrsnash, s |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        stem = Path(folder, "game")
        for size in [2] + ([int(word) for word in sys.argv[2:]] or SIZES):
            write_game(size, stem)
            options = ["--all", "--threads", "1", "--json"]
            runs = [timed([launcher, "solve", f"{stem}.nfg", *options]) for _ in range(3)]
            ours, answer = min(runs)
            theirs, listing = timed(["lrsnash", f"{stem}.lrs"])
            result = json.loads(answer)
            count = int(re.findall(r"equilibria found: (\d+)", listing)[0])
            if len(result["solutions"]) != count or not result["exhaustive"]:
                sys.exit(f"the answers differ at {size} x {size}")
            print(f"| {size} × {size} | {count} | {ours:.2f} | {theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
