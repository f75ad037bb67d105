"""What the library raises, and what it warns of."""

from collections.abc import Iterator
from contextlib import contextmanager


class GeometryError(ValueError):
    """Input that describes no valid shape. The message names the cause and, where there is one, the cure."""


class GeometryWarning(UserWarning):
    """Something in a file was skipped."""


@contextmanager
def naming(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any `GeometryError`."""
    try:
        yield
    except GeometryError as error:
        raise GeometryError(f"{place}: {error}") from None
