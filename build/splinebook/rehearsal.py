"""Runs inside Pyodide at build time: uses each figure once, then compiles the modules that this took.

Bytecode has to come from the Python that will run it. It goes to /compiled, with a list of the data files read.
"""

import json
import marshal
import os
import sys
from collections.abc import Callable
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from typing import Any
from zipimport import zipimporter

_PACKAGES = next(path for path in sys.path if path.endswith("site-packages"))
_STDLIB = next(path for path in sys.path if path.endswith(".zip"))


def rehearse() -> None:
    """Start as the worker does, and touch every handle and control."""
    import zipfile  # noqa: F401  (the worker unpacks later archives with it)

    from webapp import cells, on_demand
    from webapp.exercises import EXERCISES
    from webapp.figures import KINDS
    from webapp.figures.session import Session
    from webapp.figures.sketch import SKETCHES

    bridge = on_demand.start(lambda name: "", lambda count: None, "bridge")

    def ask(action: str, payload: bytes = b"", **arguments: Any) -> Any:
        return json.loads(bridge.handle(json.dumps({"figure": 0, "action": action, **arguments}), payload)[0])

    for kind in KINDS:
        if kind in SKETCHES and kind not in ("casteljau", "local-splines"):  # for the rest, drawing is all that is new
            Session(KINDS[kind])
            continue
        reply = ask("mount", kind=kind, theme="light")
        for pane, outline in reply["outline"]["panes"].items():
            ask("tap", pane=pane, x=0.5, y=0.5, double=True)
            for layer in outline["handles"]:
                ask("key", layer=layer, gesture="move", dx=10, dy=10)
        for root in (event["model"] for event in reply["events"] if event["kind"] == "RootAdded"):
            if root["name"].endswith("TextInput"):
                event = {"kind": "ModelChanged", "model": {"id": root["id"]}, "attr": "value", "new": "1/2"}
                ask("patch", patch={"events": [event]})
        ask("code")
        ask("load", state=reply["state"])
        for encoding in ("utf-16", "utf-16-le", "cp1252") * (kind == "curve"):
            ask("open", "Flügel\n0 0\n1 1\n2 0".encode(encoding), name="points.dat", title="")
        ask("close")
    for name in EXERCISES:
        ask("exercise", name=name, seed=0)
    for code in ("print(np.eye(2))\ng.circle()", "1 / 0"):
        cells.run("rehearsal", code, {}, lambda text: None)


def touched_by(work: Callable[[], None]) -> set[str]:
    """The files that are imported by the end of `work`, and those of the packages that it opens or looks for."""
    paths: list[str] = []
    stat = os.stat

    def watched_stat(path: Any, **options: Any) -> os.stat_result:
        paths.append(str(path))
        return stat(path, **options)

    sys.addaudithook(lambda event, arguments: paths.append(str(arguments[0])) if event == "open" else None)
    os.stat = watched_stat
    work()
    os.stat = stat
    files = {os.path.normpath(path) for path in paths[:] if path.startswith(_PACKAGES) and Path(path).is_file()}
    specs = [vars(module).get("__spec__") for module in list(sys.modules.values()) if hasattr(module, "__dict__")]
    return files | {
        spec.origin for spec in specs if spec and spec.has_location and spec.origin.startswith((_STDLIB, _PACKAGES))
    }


def main() -> None:
    """Rehearse, compile, and report."""
    files = touched_by(rehearse)
    files |= set(map(str, Path(_PACKAGES, "pyodide_http").glob("*.py")))  # it imports more in a browser than in Node
    modules, used, stdlib = len(sys.modules), [], zipimporter(_STDLIB)
    for file in sorted(files):
        used.append(file.replace(_PACKAGES, "packages").replace(_STDLIB, "stdlib"))
        if file.endswith(".py"):
            source = stdlib.get_data(file) if file.startswith(_STDLIB) else Path(file).read_bytes()
            target = Path("/compiled", used[-1] + "c")
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(
                MAGIC_NUMBER + bytes(12) + marshal.dumps(compile(source, file, "exec", dont_inherit=True))
            )
    Path("/compiled/report.json").write_text(json.dumps({"used": used, "modules": modules}))


if __name__ == "__main__":
    main()
