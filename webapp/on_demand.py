"""Imports under Pyodide.

The site's first archives hold, compiled, just the modules that a rehearsal of the figures imported at build time.
Any other module of the standard library or a shipped package is fetched here when it is first asked for.
"""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from types import ModuleType


class OnDemand:
    """The finder of last resort. `locate` fetches a module's archive if need be, and gives its file or nothing."""

    def __init__(self, locate: Callable[[str], str]) -> None:
        self._locate = locate

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        """As `importlib.abc.MetaPathFinder.find_spec`."""
        file = self._locate(name)
        return spec_from_file_location(name, file) if file else None


class Progress:
    """Finds nothing, but sees every import begin."""

    def __init__(self, report: Callable[[int], None]) -> None:
        self._report = report

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> None:
        """As `importlib.abc.MetaPathFinder.find_spec`."""
        if len(sys.modules) % 20 == 0:
            self._report(len(sys.modules))


def start(locate: Callable[[str], str], report: Callable[[int], None], name: str) -> ModuleType:
    """Import "bridge" or "cells", reporting how many modules are loaded as it goes."""
    progress = Progress(report)
    sys.meta_path[:] = [progress, *sys.meta_path, OnDemand(locate)]
    try:
        return import_module(f"{__package__}.{name}")
    finally:
        sys.meta_path.remove(progress)
