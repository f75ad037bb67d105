import json
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from geometry import Curve, GeometryError, GeometryWarning, read, write
from geometry.formats import native
from tests.oracles import KINDS, random_curve
from tests.shared import DATA

LINE = {"type": "curve", "points": [[0, 0], [1, 1]]}


def document(**changes):
    return json.dumps({"format": "splinebook", "version": 1, "shapes": [LINE], **changes})


def test_curves_come_back_to_the_last_bit(tmp_path):
    curves = [random_curve(seed, kind, rational=seed > 0) for seed in range(3) for kind in KINDS]
    write(tmp_path / "all.json", curves)
    back = read(tmp_path / "all.json")
    assert back == curves
    assert [curve.is_periodic for curve in back] == [False, False, True] * 3


def test_a_version_1_file_opens_whole():
    arc, loop = read(DATA / "version-1.json")
    assert_allclose(arc(1), [3, 4])
    assert loop.is_periodic
    text = (DATA / "version-1.json").read_text()
    assert native.dumps(native.loads(text)) == text


def test_a_title_that_looks_like_json_stays_text():
    title = 'a "b" [\n 1,\n 2 ] \ud800'
    assert native.loads(native.dumps(native.Document((), title))).title == title


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_format_is_known_by_content_in_any_encoding(tmp_path, encoding):
    (tmp_path / "shape").write_text(document(), encoding)
    assert read(tmp_path / "shape") == [Curve(LINE["points"])]


def test_a_misspelt_key_is_not_dropped_silently(tmp_path):
    (tmp_path / "a.json").write_text(document(shapes=[{**LINE, "weigths": [1, 2]}]))
    with pytest.warns(GeometryWarning, match="weigths"):
        read(tmp_path / "a.json")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document()[:-9], "line 1, column .*: it ends too early"),
        ("[1, 2]", "not a Splinebook file"),
        ("[" * 100_000, "nested too deeply"),
        (document(version=2), "version 2, .* Update"),
        (document(version="1"), "whole number"),
        (document(shapes={}), '"shapes" must be a list'),
        (document(title=3), '"title" must be text'),
        (document(shapes=[LINE, {"type": "blob"}]), "Shape 2: A shape must be"),
        (document(shapes=[{**LINE, "knots": [0, 1, 0, 1]}]), "Shape 1: Knots must not decrease"),
        (document(shapes=[{**LINE, "points": [[0, None], [1, 1]]}]), "Shape 1: The control points must be finite"),
        (document(shapes=[{**LINE, "points": {"a": 1}}]), "Shape 1: The control points must be real"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_refused_with_the_place_and_the_cause(tmp_path, text, message):
    (tmp_path / "a.json").write_text(text)
    with pytest.raises(GeometryError, match=f"^a.json: .*{message}"):
        read(tmp_path / "a.json")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    path, real = tmp_path / "a.json", Path.write_bytes
    path.write_text("old")

    def disk_full(self, data):
        real(self, data[:5])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    with pytest.raises(OSError, match=r"No space.*a\.json"):
        write(path, Curve(LINE["points"]))
    with pytest.raises(GeometryError, match="Only shapes"):
        write(path, [1])
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a.json", "old")]


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(GeometryError, match=r"Cannot write \.xyz"):
        write(tmp_path / "a.xyz", [])
