"""Reference data that lives beside the project, in ../shared. Tests that need it skip where it is absent."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"the reference file ../shared/{name} is absent")
    return path


def entry(file, identifier):
    return next(item for item in json.loads(shared(file).read_text("utf-8")) if item["id"] == identifier)


def numbers(exact):
    """Nested lists of strings such as "7/50", as floats."""
    return np.vectorize(lambda text: float(Fraction(text)))(exact)
