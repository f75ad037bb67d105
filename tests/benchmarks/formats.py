"""Time and memory to read files of about 2 MB and 20 MB: `python -m tests.benchmarks.formats [FORMAT ...]`."""

import sys
import tracemalloc
from timeit import repeat

import numpy as np

import geometry as g
from geometry.formats import FORMATS, Document, encode, parse


def model(key, count):
    """Cubics of 12 points; and, where the format holds them, a rational sheet of 8 x 8 to every three curves."""
    rng = np.random.default_rng(0)
    dimension = 3 if "space curves" in FORMATS[key].holds else 2
    shapes = [g.Curve(rng.normal(size=(12, dimension))) for _ in range(3 * count)]
    if "surfaces" in FORMATS[key].holds:
        shapes += [g.Surface(rng.normal(size=(8, 8, 3)), weights=rng.uniform(1, 2, (8, 8))) for _ in range(count)]
    return encode(Document(tuple(shapes)), "model", format=key)


def measure(data):
    """The best of three times, and the most memory that a fourth run held."""
    seconds = min(repeat(lambda: parse(data, "model"), "import gc; gc.enable()", number=1, repeat=3))
    tracemalloc.start()
    shapes = parse(data, "model").shapes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return len(shapes), seconds, peak / 1e6


if __name__ == "__main__":
    for key in sys.argv[1:] or ["step", "iges", "dxf", "svg"]:
        each = (len(model(key, 200)) - len(model(key, 100))) / 100
        for size in (2e6, 20e6):
            data = model(key, round(size / each))
            count, seconds, peak = measure(data)
            print(f"{key:5}{len(data) / 1e6:6.1f} MB {count:7,} shapes {seconds:7.2f} s {peak:6.0f} MB at the peak")
