"""Start-up and dragging in headless Chromium: `python -m tests.benchmarks.browser [start] [drag]`."""

import gzip
import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

from splinebook import pins
from splinebook.downloads import Downloads
from splinebook.publishing import export
from tests.browser.driving import DESKTOP, QuietHandler, Workbench, chromium, static_server
from webapp.figures.curve.state import OVERLAYS

RUNS = 5
STOCK_PAGE = """<!doctype html><script type="module">
new Worker("worker.mjs", { type: "module" }).onmessage = () => { window.ready = performance.now(); };
</script>"""
STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const python = await loadPyodide({ packages: ["numpy"] });
python.runPython("import numpy");
postMessage("");"""
NOTE_LIVE = """addEventListener("drawn", () => { window.ready ??= performance.now(); });"""
# The moves are timed inside the page, as a driver outside it cannot keep 60 Hz.
DRAG = """async (figure, { x, y }) => {
    const surface = figure.shadowRoot.elementFromPoint(x, y);
    const fire = (type, turn) => surface.dispatchEvent(new PointerEvent(type, {
        pointerId: 1, clientX: x + 40 * Math.sin(turn), clientY: y + 40 - 40 * Math.cos(turn),
    }));
    const pause = (time) => new Promise((go) => setTimeout(go, time));
    fire("pointerdown", 0);
    await pause(300);
    const times = [];
    figure.addEventListener("drawn", (event) => times.push(event.detail.python));
    const start = performance.now();
    for (let move = 1; move <= 60; move++) {
        await pause(start + (move * 1000) / 60 - performance.now());
        // As a browser does, merge the moves that fell due while the page was busy.
        move = Math.min(Math.max(move, Math.floor(((performance.now() - start) * 60) / 1000)), 60);
        fire("pointermove", (move * Math.PI) / 30);
    }
    const took = performance.now() - start;
    await pause(300);
    const result = { times: [...times], took };
    fire("pointerup", 0);
    return result;
}"""


def stock_site(folder):
    folder.mkdir()
    for name, file in pins.PYODIDE.items():
        shutil.copyfile(Downloads().pyodide(file), folder / name)
    (folder / "index.html").write_text(STOCK_PAGE)
    (folder / "worker.mjs").write_text(STOCK_WORKER)


def cold_start(url):
    """Milliseconds from navigation to readiness, in a new browser with an empty cache."""
    with chromium() as browser:
        page = browser.new_context(viewport=DESKTOP).new_page()
        page.add_init_script(NOTE_LIVE)
        page.goto(url)
        return page.wait_for_function("window.ready", polling=250, timeout=120_000).json_value()


def start(root):
    stock_site(root / "stock")
    fetched = set()

    class Recording(QuietHandler):
        def do_GET(self):
            fetched.add(Path(self.translate_path(self.path)))
            super().do_GET()

    with static_server(root, Recording) as url:
        pairs = [(cold_start(f"{url}/site/index.html"), cold_start(f"{url}/stock/index.html")) for _ in range(RUNS)]
    ours, stock = map(median, zip(*pairs, strict=True))
    ratios = sorted(a / b for a, b in pairs)
    print(f"Cold start: {ours:.0f} ms; stock Pyodide with NumPy: {stock:.0f} ms")
    print(f"  ratio {median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f}); target at most 1.3")
    size = sum(len(gzip.compress(file.read_bytes(), 6)) for file in fetched if file.is_relative_to(root / "site"))
    print(f"Fetched by then: {size / 1e6:.1f} MB gzipped; target at most 14")


def wave(count):
    return {"points": np.column_stack([np.linspace(0, 11, count), 2 * np.sin(np.linspace(0, 20, count))]).tolist()}


def measure_drag(bench, label, handle):
    runs = [bench.figure.evaluate(DRAG, dict(zip("xy", bench.locate(handle), strict=True))) for _ in range(RUNS)]
    assert not bench.problems, bench.problems
    counts = sorted(len(run["times"]) for run in runs)
    python = median(time for run in runs for time in run["times"])
    took = median(run["took"] for run in runs)
    print(f"{label}: {median(counts)} redraws ({counts[0]} to {counts[-1]}) for 60 moves in {took:.0f} ms")
    print(f"  {python:.1f} ms of Python each")


def sheet(count, shift=0):
    i, j = np.mgrid[:count, :count]
    return {
        "type": "surface",
        "points": np.dstack([i + shift % 8 * count, j + shift // 8 * count, np.sin(i) * np.cos(j)]).tolist(),
    }


def drag(root):
    with static_server(root) as url, chromium() as browser:
        bench = Workbench(browser.new_context(viewport=DESKTOP).new_page()).visit(f"{url}/site/#/curve")
        for label, workbench, shapes, view, handle in (
            ("12 points (target 45)", "Curve", [wave(12)], {}, 5),
            ("12 points, all overlays", "Curve", [wave(12)], {"show": list(OVERLAYS)}, 5),
            ("200 points", "Curve", [wave(200)], {}, 5),
            ("A conic", "Conic", [{"points": [[-1, 0], [0, 1], [2, 0]], "weights": [1, 0.5, 1]}], {}, 1),
            ("A bicubic 8 x 8 net", "Surface", [sheet(8)], {}, 8),
            ("One of 32 bicubic patches", "Surface", [sheet(4, k) for k in range(32)], {}, 10),
        ):
            bench.go(workbench).load(*shapes, **view)
            measure_drag(bench, label, handle)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        export(Path(folder, "site"))
        for name in sys.argv[1:] or ["start", "drag"]:
            {"start": start, "drag": drag}[name](Path(folder))
