"""Reference data that lives beside the project, in ../shared. Tests that need it skip where it is absent."""

import json
from pathlib import Path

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


def identifiers(file):
    """For parametrising. Without the file there is one, whose test will skip."""
    path = ROOT.parent / "shared" / file
    return [item["id"] for item in json.loads(path.read_text("utf-8"))] if path.exists() else ["absent"]
