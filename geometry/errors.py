"""What the library raises, and what it warns of."""


class GeometryError(ValueError):
    """Input that describes no valid shape. The message names the cause and, where there is one, the cure."""


class GeometryWarning(UserWarning):
    """Something in a file was skipped."""
