"""The library against scipy, Splipy and splinepy: `python -m tests.benchmarks.library [ROW ...]`.

It needs the `bench` extra.
"""

import platform
import sys
from functools import partial
from importlib.metadata import version

from numpy.testing import assert_allclose
from threadpoolctl import threadpool_limits

from geometry import Closest, Curve
from tests.benchmarks import peers
from tests.benchmarks.timing import best_times, duration, print_head, print_row
from tests.benchmarks.workloads import WORKLOADS, chosen

# The peer's time over ours.
TARGETS = {
    **{"sorted": 5, "random": 3, "rational": 5, "long": 0.5, "long-random": 0.5, "small": 0.5},
    **{"grid": 2, "normals": 4, "insert": 5, "elevate": 5, "interpolate": 2, "closest": 3},
}


def numbers(result):
    """What the peers give of a result."""
    return result.points if isinstance(result, Curve) else result.distance if isinstance(result, Closest) else result


def against_peers(workload):
    """The fastest peer's name, its time and ours, once their results have been found to agree."""
    arguments = workload.make(1)
    ours, rivals = partial(workload.call, *arguments), getattr(peers, workload.call.__name__)(*arguments)
    peer_time, name, our_time = min(
        (times[0], name, times[1]) for name, call in rivals.items() for times in [best_times(call, ours)]
    )
    assert_allclose(numbers(ours()), rivals[name](), rtol=0, atol=1e-9)
    return name, peer_time, our_time


def main(names=()):
    packages = ", ".join(f"{name} {version(name)}" for name in ("NumPy", "scipy", "Splipy", "splinepy"))
    print(f"\nPython {platform.python_version()}, {packages}")
    rows = chosen(WORKLOADS, names)
    print_head("Work", "Splinebook", "Peer", "Its time", "Times as fast", "Target")
    with threadpool_limits(1):
        for key, workload in rows.items():
            peer, theirs, ours = against_peers(workload)
            target = f"{TARGETS[key]}{', missed' * (theirs / ours < TARGETS[key])}"
            print_row(
                workload.title, duration(ours), peer, duration(theirs), f"{theirs / ours:#.2g}".rstrip("."), target
            )


if __name__ == "__main__":
    main(sys.argv[1:])
