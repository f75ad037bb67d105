"""The package, installed away from the checkout."""

import os
import shutil
import subprocess
import sys
import urllib.request

import pytest

from splinebook import cache
from tests.shared import ROOT


def run(*command, cwd):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def checksums(folder):
    return {name: cache.sha256(file) for name, file in cache.files_in(folder).items()}


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_builds_the_same_bytes_and_serves_it(site, tmp_path, source):
    copy, pip = tmp_path / "copy", [sys.executable, "-m", "pip", "--quiet"]
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv", "node_modules", "*_cache"))
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", copy, cwd=tmp_path)
        (target,) = tmp_path.glob("*.whl")
    else:
        for command in ("init -q", "add .", "-c user.name=Test -c user.email=test@localhost commit -qm Copy"):
            run("git", *command.split(), cwd=copy)
        target = f"git+{copy.as_uri()}"
    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(scripts / "pip", "install", "--quiet", target, cwd=tmp_path)
    shutil.rmtree(copy, ignore_errors=True)

    # The downloads are shared, but nothing that was built.
    environment = {**os.environ, "SPLINEBOOK_CACHE": str(tmp_path / "cache")}
    shutil.copytree(cache.root() / "downloads", tmp_path / "cache" / "downloads")
    subprocess.run([scripts / "splinebook", "build", "--out", "out"], cwd=tmp_path, env=environment, check=True)
    assert checksums(tmp_path / "out") == checksums(site)
    run(scripts / "splinebook", "new", "course", cwd=tmp_path)
    assert checksums(tmp_path / "course") == checksums(ROOT / "build" / "splinebook" / "template")

    command = [scripts / "splinebook", "--no-open", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes) as server:
        try:
            with urllib.request.urlopen(server.stdout.readline().split()[-1]) as response:
                assert b"<spline-figure" in response.read()
        finally:
            server.terminate()
        assert "Building" not in server.stderr.read()
