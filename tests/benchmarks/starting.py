"""Start-up in headless Chromium, against stock Pyodide importing NumPy."""

import gzip
import shutil
import tempfile
from pathlib import Path
from statistics import median
from urllib.parse import urlsplit

from splinebook import pins
from splinebook.course import built_in
from splinebook.downloads import Downloads
from splinebook.publishing import export
from tests.browser.driving import DESKTOP, Workbench, chromium, static_server

RUNS = 5
STOCK_PAGE = """<!doctype html><script type="module">
new Worker("worker.mjs", { type: "module" }).onmessage = () => { window.ready = performance.now(); };
</script>"""
STOCK_WORKER = """import { loadPyodide } from "./pyodide.mjs";
const python = await loadPyodide({ packages: ["numpy"] });
python.runPython("import numpy");
postMessage("");"""
NOTE_LIVE = """addEventListener("drawn", () => { window.ready ??= performance.now(); });"""
FURTHER = """async (figure) => {
    const start = performance.now();
    figure.scrollIntoView({ block: "center" });
    await new Promise((go) => figure.addEventListener("drawn", go));
    return performance.now() - start;
}"""
FURNISHED = """() => document.querySelector("spline-figure").shadowRoot.querySelector(".text *") && performance.now()"""


def stock_site(folder):
    folder.mkdir()
    for name, file in pins.PYODIDE.items():
        shutil.copyfile(Downloads().pyodide(file), folder / name)
    (folder / "index.html").write_text(STOCK_PAGE)
    (folder / "worker.mjs").write_text(STOCK_WORKER)


def cold_start(url):
    """Milliseconds to readiness and to a workbench's controls, in a new browser; and the paths fetched until ready."""
    with chromium() as browser:
        page, requests = browser.new_context(viewport=DESKTOP).new_page(), []
        page.context.on("request", lambda request: requests.append(request))
        page.add_init_script(NOTE_LIVE)
        page.goto(url)
        ready = page.wait_for_function("window.ready", polling=250, timeout=120_000).json_value()
        controls = page.wait_for_function(FURNISHED, polling=50).json_value() if url.endswith("curve") else None
        end = page.evaluate("performance.timeOrigin") + ready
        return ready, controls, {urlsplit(r.url).path for r in requests if 0 < r.timing["startTime"] < end}


def sizes(root, paths):
    """Bytes if the host gzips everything, and if it gzips only scripts."""
    files = {path: (root / path[1:]).read_bytes() for path in paths if (root / path[1:]).is_file()}
    packed = {path: len(gzip.compress(data, 6)) for path, data in files.items()}
    return sum(packed.values()), sum(packed[path] if path.endswith(".js") else len(files[path]) for path in files)


def starts(root, url):
    pages = {"The book": "site/index.html", "The curve workbench": "site/index.html#/curve", "": "stock/index.html"}
    runs = [{name: cold_start(f"{url}/{page}") for name, page in pages.items()} for _ in range(RUNS)]
    print(f"Stock Pyodide with NumPy: {median(run[''][0] for run in runs):.0f} ms")
    for name in filter(None, pages):
        ratios, (packed, plain) = sorted(run[name][0] / run[""][0] for run in runs), sizes(root, runs[0][name][2])
        print(f"{name}: {median(run[name][0] for run in runs):.0f} ms, ratio {median(ratios):.2f}", end=" ")
        print(f"({ratios[0]:.2f} to {ratios[-1]:.2f}); {packed / 1e6:.1f} MB gzipped, {plain / 1e6:.1f} MB as stored")
    print(f"Its controls: ratio {median(run[name][1] / run[''][0] for run in runs):.2f}")
    return median(run["The book"][0] for run in runs)


def chapters(root, url):
    with chromium() as browser:
        weights = {}
        for slug in built_in():
            with browser.new_context(viewport=DESKTOP, service_workers="block") as context:
                context.route("**/worker/*", lambda route: route.abort())
                context.route("**/runtime/*.js", lambda route: route.abort())
                page = context.new_page()
                page.goto(f"{url}/site/{slug}.html", wait_until="networkidle")
                fetched = page.evaluate(
                    "performance.getEntriesByType('resource').filter((e) => e.responseStatus).map((e) => e.name)"
                )
                paths = {urlsplit(name).path for name in fetched if "/editor/" not in name}
                weights[slug] = sizes(root, {f"/site/{slug}.html", *paths})[0]
    print(f"A chapter with its styles, fonts and scripts: {min(weights.values()) / 1e3:.0f} to", end=" ")
    print(f"{max(weights.values()) / 1e3:.0f} kB gzipped")


def further(url, cold):
    with chromium() as browser:
        bench = Workbench(browser.new_context(viewport=DESKTOP, service_workers="block").new_page())
        bench.visit(f"{url}/site/#/curve")
        times = []
        for slug in built_in():
            for figure in bench.chapter(slug).page.locator("figure spline-figure").all():
                bench.page.wait_for_timeout(400)
                if figure.get_attribute("status") == "still":
                    times.append(figure.evaluate(FURTHER))
    times.sort()
    print(f"A further figure: median {median(times):.0f} ms, {median(times) / cold:.1%} of the cold start;", end=" ")
    print(f"slowest of {len(times)}: {times[-1]:.0f} ms; within 5%: {sum(time < cold / 20 for time in times)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, static_server(root := Path(folder)) as url:
        export(root / "site")
        stock_site(root / "stock")
        further(url, starts(root, url))
        chapters(root, url)
