"""Time and peak memory at ten times the size: `python -m tests.benchmarks.scaling [ROW ...]`.

It needs the `bench` extra.
"""

import sys
import tracemalloc
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import geometry as g
from tests.benchmarks.timing import best_times, duration, print_head, print_row
from tests.benchmarks.workloads import WORKLOADS, chosen

MOST_GROWTH, MOST_MEMORY = 13, 3


def wave(count, phase=0):
    return np.column_stack([np.arange(count), 3 * np.sin(0.7 * np.arange(count) + phase)])


def curve(count, phase=0):
    return g.Curve(wave(count, phase), weights=1 + np.cos(np.arange(count)) / 2)


def sheet(count):
    i, j = np.mgrid[: count // 25, :25]
    return g.Surface(np.dstack([i, j, np.sin(0.7 * i) * np.cos(j / 2)]), weights=1 + np.cos(i + j) / 3)


# These have no peer and no target. Each takes a number of control points.
OTHERS = {
    "fit": lambda n: g.fit(wave(10 * n), 3 * n, closed=True),
    "reduce_degree": lambda n: curve(n).reduce_degree(1, 0.01),
    "length": lambda n: curve(n).length(),
    "offset": lambda n: curve(n).offset(0.2, 1e-3),
    "intersect": lambda n: g.intersect(curve(n), curve(n, 1)),
    "tessellate": lambda n: sheet(n).tessellate(0.05),
}


def size(value):
    """The bytes in its arrays."""
    if isinstance(value, g.Curve):
        return size((value.points, value.knots, value.weights))
    return sum(map(size, value)) if isinstance(value, tuple) else getattr(value, "nbytes", 0)


def memory(call, arguments):
    """The most that is held at once, input and output included, over the size of those two."""
    tracemalloc.start()
    result = call(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return (size(arguments) + peak) / (size(arguments) + size(result))


def judged(value, most):
    return f"{value:.1f}{', missed' * (value > most)}"


def main(names=()):
    rows = chosen(WORKLOADS | OTHERS, names)
    print_head("Work", "Time at ten times the size", "Growth", "Peak memory over input plus output")
    with threadpool_limits(1):
        for name, row in rows.items():
            if name in OTHERS:
                small, large = best_times(partial(row, 1000), partial(row, 10_000))
                print_row(f"`{name}`, 1,000 control points", duration(large), f"{large / small:.1f}", "")
            else:
                arguments = row.make(10)
                small, large = best_times(partial(row.call, *row.make(1)), partial(row.call, *arguments))
                peak = memory(row.call, arguments)
                print_row(row.title, duration(large), judged(large / small, MOST_GROWTH), judged(peak, MOST_MEMORY))


if __name__ == "__main__":
    main(sys.argv[1:])
