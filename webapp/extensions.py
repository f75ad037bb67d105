"""A course's own Python files, which register figures and exercises: in the build, and again in the browser."""

import json
import sys
from types import ModuleType


def install(file: str, source: str) -> None:
    """Run one. Tracebacks name it as `file`."""
    module = sys.modules[f"course:{file}"] = ModuleType(f"course:{file}")
    exec(compile(source, file, "exec"), vars(module))


def install_all(sources: str) -> None:
    """Run those of a JSON object."""
    for file, source in json.loads(sources).items():
        install(file, source)
