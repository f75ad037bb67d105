"""Serves the folder "site" beside this file to this computer alone, and opens it. It needs nothing but Python."""

import os
import sys
import threading
import webbrowser
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

SITE = Path(__file__).resolve().parent / "site"
FIRST_PORT = 8642  # the same each time, as the browser keeps saved work by port
# Windows often has these wrong.
TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".svg": "image/svg+xml"}


class Handler(SimpleHTTPRequestHandler):
    """Quiet, and with the right types."""

    def guess_type(self, path: "str | os.PathLike[str]") -> str:
        return TYPES.get(Path(path).suffix) or super().guess_type(path)

    def log_message(self, format: str, *arguments: object) -> None:
        pass


class Server(ThreadingHTTPServer):
    """A browser asks for many files at once."""

    allow_reuse_address = os.name != "nt"  # there it would let two servers share a port
    request_queue_size = 64


def main() -> None:
    """Serve on the first free port, until Ctrl+C. With --no-open, open no browser."""
    if not SITE.is_dir():
        sys.exit("The folder 'site' is missing. Unpack the whole archive, and run start.py in there.")
    for port in range(FIRST_PORT, FIRST_PORT + 50):
        try:
            server = Server(("127.0.0.1", port), partial(Handler, directory=str(SITE)))
        except OSError:
            continue
        url = f"http://127.0.0.1:{port}/"
        print(f"Splinebook is at {url}\nKeep this window open. Ctrl+C stops it.", flush=True)
        if "--no-open" not in sys.argv:
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
        with server, suppress(KeyboardInterrupt):
            server.serve_forever()
        return
    sys.exit("No port is free. Close other local servers, and try again.")


if __name__ == "__main__":
    main()
