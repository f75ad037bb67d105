"""Fetching, against servers on loopback."""

import hashlib
import io
import socket
import zipfile

import pytest

from splinebook import cache, downloads
from splinebook.console import CommandError
from splinebook.downloads import Downloads
from splinebook.pins import Package, PyodideFile
from tests.browser.driving import QuietHandler, static_server

CONTENT = b"the runtime" * 1000


def wheel():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("carrier/core.js", CONTENT)
        archive.writestr("carrier-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: carrier\nVersion: 1\n")
        archive.writestr("carrier-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
    return buffer.getvalue()


WHEEL = wheel()
CARRIER = Package("pip", "carrier", "1", hashlib.sha256(WHEEL).hexdigest())
FILE = PyodideFile("core.js", hashlib.sha256(CONTENT).hexdigest(), CARRIER, "carrier/core.js")


@pytest.fixture
def official(tmp_path, monkeypatch):
    """Stands in for Pyodide's site, with `faults` for its next answers. pip sees one folder and no index."""

    class Handler(QuietHandler):
        faults, asked = [], []

        def do_GET(self):
            self.asked.append(self.path)
            fault = self.faults.pop(0) if self.faults else None
            if fault == "missing":
                return self.send_error(404)
            self.send_response(200)
            self.send_header("Content-Length", str(len(CONTENT)))
            self.end_headers()
            return self.wfile.write({"cut": CONTENT[:99], "corrupt": CONTENT.upper(), None: CONTENT}[fault])

    (tmp_path / "carrier-1-py3-none-any.whl").write_bytes(WHEEL)
    monkeypatch.delenv("SPLINEBOOK_PYODIDE", raising=False)
    for name, value in {"SPLINEBOOK_CACHE": tmp_path / "cache", "PIP_NO_INDEX": 1, "PIP_FIND_LINKS": tmp_path}.items():
        monkeypatch.setenv(name, str(value))
    with static_server(tmp_path, Handler) as origin:
        monkeypatch.setattr(downloads, "OFFICIAL", f"{origin}/full/")
        yield Handler


def test_the_official_distribution_is_asked_first_and_once(official):
    assert Downloads().pyodide(FILE).read_bytes() == Downloads().pyodide(FILE).read_bytes() == CONTENT
    assert official.asked == ["/full/core.js"]


def test_an_interrupted_or_corrupt_download_is_fetched_again(official):
    official.faults += ["cut", "corrupt"]
    assert Downloads().pyodide(FILE).read_bytes() == CONTENT
    assert len(official.asked) == 3


def test_a_file_damaged_in_the_cache_is_fetched_again(official):
    Downloads().pyodide(FILE).write_bytes(b"rot")
    assert Downloads().pyodide(FILE).read_bytes() == CONTENT


def test_the_registry_stands_in_for_a_site_that_fails(official, capsys):
    official.faults.append("missing")
    assert Downloads().pyodide(FILE).read_bytes() == CONTENT
    assert "Using pip and npm instead" in capsys.readouterr().err


def test_the_registry_stands_in_for_a_site_that_is_silent(official, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setattr(downloads, "OFFICIAL", f"http://127.0.0.1:{silent.getsockname()[1]}/")
        monkeypatch.setattr(downloads, "_PATIENCE", 0.2)
        assert Downloads().pyodide(FILE).read_bytes() == CONTENT


@pytest.mark.parametrize("source", ["registry", "folder"])
def test_a_chosen_source_is_the_only_one_asked(official, monkeypatch, tmp_path, source):
    (tmp_path / "core.js").write_bytes(CONTENT)
    monkeypatch.setenv("SPLINEBOOK_PYODIDE", source.replace("folder", str(tmp_path)))
    assert Downloads().pyodide(FILE).read_bytes() == CONTENT
    assert not official.asked


def test_a_failure_says_what_to_do(official, monkeypatch):
    official.faults += ["corrupt"] * 3
    monkeypatch.setenv("SPLINEBOOK_PYODIDE", downloads.OFFICIAL)
    with pytest.raises(CommandError, match=r"checksum is wrong.*\nSet SPLINEBOOK_PYODIDE"):
        Downloads().pyodide(FILE)
    with pytest.raises(CommandError, match=r"(?s)Could not fetch carrier 2 with pip.*run the command again"):
        Downloads().package(CARRIER._replace(version="2"))


def test_a_built_folder_is_reused_unless_interrupted_or_damaged(official):
    builds = []

    def fill(folder):
        builds.append((folder / "file").write_text("whole"))
        if len(builds) == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        cache.folder("sites", "key", fill)
    assert cache.folder("sites", "key", fill) == cache.folder("sites", "key", fill)
    assert len(builds) == 2
    (cache.folder("sites", "key", fill) / "file").write_text("who")
    assert (cache.folder("sites", "key", fill) / "file").read_text() == "whole"
