import http.client
import json
import socket

import pytest

from splinebook import pins
from splinebook.cli import main
from splinebook.publishing import MARKER
from splinebook.server import listen
from splinebook.site import site as site_files
from tests.browser.driving import running


def test_a_folder_of_the_users_is_not_overwritten(tmp_path, capsys):
    (tmp_path / "index.html").write_text("mine")
    assert main(["build", "--out", str(tmp_path)]) == 1
    assert "did not write" in capsys.readouterr().err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("index.html", "mine")]


def test_building_again_drops_outdated_files_and_keeps_added_ones(tmp_path):
    (tmp_path / MARKER).write_text(json.dumps(["old.js"]))
    for name in ("old.js", "CNAME"):
        (tmp_path / name).write_text("text")
    assert main(["build", "--out", str(tmp_path)]) == 0
    assert {"CNAME", "index.html"} == {file.name for file in tmp_path.iterdir()} & {"CNAME", "index.html", "old.js"}


def test_a_marker_cannot_name_files_outside_its_folder(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / MARKER).write_text('["../thesis.tex"]')
    (tmp_path / "thesis.tex").write_text("mine")
    assert main(["build", "--out", str(tmp_path / "site")]) == 1
    assert (tmp_path / "thesis.tex").exists()


def test_the_site_carries_a_notice_for_each_part(site):
    notices = (site / "licences.txt").read_text("utf-8").lower().replace("_", "-")
    for name, package in pins.SHIPPED.items():
        assert f"\n{name} {package.version}\n" in notices
    assert all(text in notices for text in ("\nnumpy ", "mozilla public license", "python software foundation"))


@pytest.mark.parametrize(("content", "cause"), [(None, "No such file"), (b"0 0\n1 x1\n2 2", "Line 2")])
def test_serving_a_bad_file_ends_with_one_line(tmp_path, capsys, content, cause):
    if content:
        (tmp_path / "wing.dat").write_bytes(content)
    assert main([str(tmp_path / "wing.dat"), "--no-open"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "wing.dat" in line
    assert cause in line


def test_a_port_in_use_is_named(site, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--no-open", "--port", str(taken.getsockname()[1])]) == 1
    assert "it is in use" in capsys.readouterr().err


def test_the_server_gives_the_site_and_the_one_file_and_nothing_else(site, tmp_path):
    for name in ("Flügel #1.dat", "private.txt"):
        (tmp_path / name).write_text("0 0\n1 1")

    def status(path, **headers):
        connection = http.client.HTTPConnection(*server.server_address)
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status

    with running(server := listen(site_files(), tmp_path / "Flügel #1.dat", 0)):
        assert status("/index.html") == status("/file/Fl%C3%BCgel%20%231.dat") == 200
        assert status("/file/private.txt") == status("/../splines/index.html") == 404
        assert status("/index.html", Host="rebound.example") == 403
