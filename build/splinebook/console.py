"""What the command says while it works, and when it cannot go on."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class CommandError(Exception):
    """A failure whose message tells the user what to do."""


def say(text: str) -> None:
    """A line of progress."""
    print(text, file=sys.stderr, flush=True)


@contextmanager
def step(text: str) -> Iterator[None]:
    """Announce a piece of work and, on a terminal, count the seconds that it takes."""
    if not sys.stderr.isatty():
        say(f"  {text}")
        yield
        return
    done, start = threading.Event(), time.monotonic()

    def tick() -> None:
        while True:
            print(f"\r  {text} ({time.monotonic() - start:.0f} s)", end="", file=sys.stderr, flush=True)
            if done.wait(1):
                return

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield
    finally:
        done.set()
        ticker.join()
        say("")
