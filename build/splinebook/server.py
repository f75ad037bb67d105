"""A server on loopback for the site and, if there is one, the file to open in it."""

import errno
import os
import zlib
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from mimetypes import guess_type
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from .console import CommandError
from .site import Site

HOST = "127.0.0.1"
USUAL_PORT = 8642  # the same each time, as the browser keeps saved work by port

# Not from `mimetypes`, which on Windows reads a registry that often has these wrong.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}


class Server(ThreadingHTTPServer):
    """Serves the files that it was given by name, and nothing else."""

    allow_reuse_address = os.name != "nt"  # there it would let two servers share a port
    request_queue_size = 64  # a browser asks for many files at once

    def __init__(self, files: Site, file: Path | None, port: int, kind: str) -> None:
        self.files, self.file, self._kind = files, file, kind or "curve" * bool(file)
        self.start = f"/index.html?src={quote('file/' + quote(file.name))}" if file else "/"
        super().__init__((HOST, port), _Handler)

    @property
    def url(self) -> str:
        """Where to point the browser."""
        return f"http://{HOST}:{self.server_address[1]}{self.start}#/{self._kind}"


def listen(files: Site, file: Path | None, port: int | None, kind: str = "") -> Server:
    """A server on that port or, without one, on the first free one from the usual. `kind` is the workbench."""
    for candidate in range(USUAL_PORT, USUAL_PORT + 50) if port is None else [port]:
        try:
            return Server(files, file, candidate, kind)
        except OSError as error:
            cause = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
    raise CommandError(f"Cannot serve on port {candidate}: {cause}. Choose another with --port.")


class _Handler(BaseHTTPRequestHandler):
    server: Server

    def do_GET(self) -> None:
        path = unquote(urlsplit(self.path).path)
        # A page elsewhere could otherwise read the user's file, by pointing its own name at this address.
        if self.headers.get("Host", HOST).rsplit(":", 1)[0].lower() not in (HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN, f"Use {HOST} or localhost")
        elif self.path == "/" != self.server.start:
            self._reply(HTTPStatus.FOUND, {"Location": self.server.start})
        elif (name := path[1:] or "index.html") in (files := self.server.files):
            self._send(files[name], _TYPES.get(Path(name).suffix) or guess_type(name)[0])
        elif (file := self.server.file) and path == f"/file/{file.name}" and file.is_file():
            self._send(file.read_bytes(), None)
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    do_HEAD = do_GET

    def _send(self, content: bytes, kind: str | None) -> None:
        tag = f'"{zlib.crc32(content)}-{len(content)}"'
        if self.headers.get("If-None-Match") == tag:
            self._reply(HTTPStatus.NOT_MODIFIED, {"ETag": tag})
        else:
            self._reply(HTTPStatus.OK, {"ETag": tag, "Content-Type": kind or "application/octet-stream"}, content)

    def _reply(self, status: HTTPStatus, headers: dict[str, str], body: bytes = b"") -> None:
        self.send_response(status)
        for name, value in {**headers, "Cache-Control": "no-cache", "Content-Length": str(len(body))}.items():
            self.send_header(name, value)
        try:
            self.end_headers()
            if self.command == "GET":
                self.wfile.write(body)
        except ConnectionError:
            pass  # the browser left the page

    def log_message(self, format: str, *arguments: Any) -> None:
        """Requests are not worth a line each."""
