"""The worked examples, the hard cases and the docstrings, where numpy's default integer has 32 bits."""

import re
import shutil
import zipfile
from importlib.util import find_spec
from pathlib import Path

from splinebook import node, pins
from splinebook.downloads import Downloads
from tests.shared import ROOT, shared


def test_the_reference_cases_pass_under_pyodide(tmp_path):
    downloads, packages = Downloads(), tmp_path / "packages"
    for name, file in pins.PYODIDE.items():
        shutil.copyfile(downloads.pyodide(file), tmp_path / name)
    with zipfile.ZipFile(tmp_path / pins.NUMPY.name) as wheel:
        wheel.extractall(packages)
    for name in (
        "pytest",
        "_pytest",
        "pluggy",
        "iniconfig",
        "packaging",
        "pygments",
        "ezdxf",
        "fontTools",
        "pyparsing",
    ):
        shutil.copytree(Path(find_spec(name).origin).parent, packages / name)
    for name in ("py", "typing_extensions"):
        shutil.copy(find_spec(name).origin, packages)
    for name in ("geometry", "tests"):
        shutil.copytree(ROOT / name, tmp_path / "project" / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "shared").mkdir()
    for name in ("worked-examples.json", "hard-cases.json"):
        shutil.copy(shared(name), tmp_path / "shared")

    done = node.run("node", Path(__file__).with_name("run-pytest.mjs"), tmp_path)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-2000:]
    assert int(re.search(r"(\d+) passed in", done.stdout)[1]) > 150
