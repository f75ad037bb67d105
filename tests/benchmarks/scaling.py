"""How the library's time grows with ten times the input: `python -m tests.benchmarks.scaling`."""

from timeit import repeat

import numpy as np

import geometry as g


def wave(count, phase=0):
    return np.column_stack([np.arange(count), 3 * np.sin(0.7 * np.arange(count) + phase)])


def curve(count, phase=0):
    return g.Curve(wave(count, phase), weights=1 + np.cos(np.arange(count)) / 2)


def sheet(count):
    i, j = np.mgrid[: count // 25, :25]
    return g.Surface(np.dstack([i, j, np.sin(0.7 * i) * np.cos(j / 2)]), weights=1 + np.cos(i + j) / 3)


WORK = {
    "interpolate": lambda n: g.interpolate(wave(10 * n), closed=True),
    "fit": lambda n: g.fit(wave(10 * n), 3 * n, closed=True),
    "elevate": lambda n: curve(n).elevate(),
    "reduce_degree": lambda n: curve(n).reduce_degree(1, 0.01),
    "length": lambda n: curve(n).length(),
    "offset": lambda n: curve(n).offset(0.2, 1e-3),
    "closest": lambda n: curve(n).closest(wave(n, 1)),
    "intersect": lambda n: g.intersect(curve(n), curve(n, 1)),
    "tessellate": lambda n: sheet(n).tessellate(0.05),
}

if __name__ == "__main__":
    for name, work in WORK.items():
        small, large = (min(repeat(lambda: work(n), number=1, repeat=3)) for n in (1000, 10_000))  # noqa: B023
        print(f"{name:14}{small * 1e3:7.1f} ms {large * 1e3:8.1f} ms   {large / small:.1f} times")
