"""The one place that imports ezdxf."""

import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any


def ezdxf(module: str = "") -> Any:
    """The package, or a module of it. Where it is not installed, the ModuleNotFoundError is for the caller."""
    if "ezdxf" not in sys.modules:
        _import_without_fonts()
    return import_module(f"ezdxf.{module}" if module else "ezdxf")


def _import_without_fonts() -> None:
    """On import ezdxf lists every font on the machine and saves that list, unless it finds one. Curves need no fonts.

    So where the user has no list, it is shown an empty one for the time of the import.
    """
    import tempfile

    usual = os.environ.get("XDG_CACHE_HOME")
    listing = Path("ezdxf", "font_manager_cache.json")
    with tempfile.TemporaryDirectory() as folder:
        if not Path(usual or "~/.cache", listing).expanduser().exists():
            Path(folder, listing.parent).mkdir()
            Path(folder, listing).write_text('{"version": 2, "font-faces": []}')
            os.environ["XDG_CACHE_HOME"] = folder
        try:
            import_module("ezdxf")
        finally:
            os.environ.pop("XDG_CACHE_HOME", None)
            if usual is not None:
                os.environ["XDG_CACHE_HOME"] = usual
