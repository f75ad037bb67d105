"""The command line."""

import argparse
import sys
import threading
import webbrowser
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from geometry import GeometryError
from geometry.errors import naming
from geometry.formats import parse
from webapp.figures import KINDS, kind_for

from . import converting
from .console import CommandError, say
from .server import USUAL_PORT, listen
from .site import export, site


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or words[0] not in ("serve", "build", *converting.COMMANDS, "-h", "--help", "--version"):
        words.insert(0, "serve")
    options = _parser().parse_args(words)
    try:
        options.run(options)
    except (CommandError, GeometryError) as error:
        say(f"splinebook: {error}")
        return 1
    except OSError as error:
        say(f"splinebook: {error.filename}: {error.strerror}." if error.filename else f"splinebook: {error}")
        return 1
    except KeyboardInterrupt:
        say("Interrupted. Run the command again to carry on.")
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="splinebook",
        description="Bézier, B-spline and NURBS curves and surfaces in the browser. With no command, serve.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {version('splinebook')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="build if need be, and serve on this machine", allow_abbrev=False)
    serve.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a point list or saved shape to open")
    serve.add_argument("--port", type=_port, metavar="N", help=f"default: {USUAL_PORT}, or the next free one")
    serve.add_argument("--no-open", action="store_true", help="do not open a browser")
    serve.set_defaults(run=_serve)

    build = commands.add_parser("build", help="write a static site, for any host and any path", allow_abbrev=False)
    build.add_argument("--out", type=Path, required=True, metavar="DIR", help="new, empty, or from an earlier build")
    build.set_defaults(run=_build)
    converting.add_commands(commands)
    return parser


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 65536):
        raise argparse.ArgumentTypeError("a port is a whole number up to 65535")
    return int(text)


def _serve(options: argparse.Namespace) -> None:
    file: Path | None = options.file
    kind = "curve"
    if file:  # a bad file is better heard of before a build than after
        document = parse(file.read_bytes(), file.name)
        with naming(file.name):
            KINDS[kind := kind_for(document)].load(document)
    with listen(site(), file, options.port, kind) as server:
        print(f"Splinebook is at {server.url}", flush=True)
        say("Press Ctrl+C to stop.")
        if not options.no_open:
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        try:
            server.serve_forever()
        except KeyboardInterrupt:
            say("Stopped.")


def _build(options: argparse.Namespace) -> None:
    export(options.out)
    print(f"The site is in {options.out}. Copy it to any static web server.")
