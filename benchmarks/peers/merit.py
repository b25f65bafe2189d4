"""The regularised gap in NumPy, in blocks that fit the cache.

Usage: merit.py WORKLOAD N NUMBERS POINTS VALUES SECONDS, with files and output as for merit.c.
"""

import os
import statistics
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402 (the threads are fixed when it loads)
from numpy.typing import NDArray  # noqa: E402

Array = NDArray[np.float64]

# Which is best depends on n, the cache and the allocator, so each is tried.
BLOCKS = (256, 1024, 2048, 4096)


def gap(workload: str, data: Array, x: Array) -> Array:
    n = len(x)
    if workload == "COURNOT":
        cost, beta = data.reshape(2, n, 1)
        total = x.sum(axis=0)
        price = (5000 / total) ** (1 / 1.2)
        f: Array = 10.0 * x
        for row, exponent in zip(f, 1 / beta.ravel()):
            if exponent != 1:
                np.power(row, exponent, out=row)
        f += cost
        f -= price
        f += x * (price / total / 1.2)
        d = np.minimum(f, x)
    else:
        r, lower, upper, *wave = data[n * n :].reshape(-1, n, 1)
        f = data[: n * n].reshape(n, n) @ x
        f += r
        if wave:
            f += wave[0] * np.sin(wave[1] * x)
        d = np.maximum(np.minimum(f, x - lower), x - upper)
    f -= 0.5 * d
    gaps: Array = np.einsum("ik,ik->k", d, f)
    return gaps


def timed(workload: str, data: Array, x: Array, block: int, seconds: float) -> tuple[float, Array]:
    blocks = [x[:, first : first + block].copy() for first in range(0, x.shape[1], block)]
    times: list[float] = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.perf_counter()
        values = [gap(workload, data, points) for points in blocks]
        times.append(time.perf_counter() - start)
    return statistics.median(times), np.concatenate(values)


def main(workload: str, n: str, numbers: str, points: str, out: str, seconds: str) -> None:
    data = np.fromfile(numbers)
    x = np.fromfile(points).reshape(int(n), -1)
    best = min(BLOCKS, key=lambda block: timed(workload, data, x, block, 0)[0])
    median, values = timed(workload, data, x, best, float(seconds))
    values.tofile(out)
    print(round(x.shape[1] / median))


if __name__ == "__main__":
    main(*sys.argv[1:])
