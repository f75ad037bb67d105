"""Makes the README's picture: `python -m tests.browser.screenshot`."""

from splinebook.server import listen
from splinebook.site import site
from tests.browser.driving import DESKTOP, Workbench, chromium, running
from tests.shared import ROOT

CURVE = {
    "points": [[0, 0.4], [0.4, 3.6], [3.4, 4], [4.2, -0.2], [7.6, -0.2], [7.4, 3.6], [10.6, 3.8], [11.4, 0.6]],
    "knots": [0, 0, 0, 0, 1, 2, 4, 4, 5, 5, 5, 5],
    "weights": [1, 1, 1.5, 1, 1, 1, 0.7, 1],
}

if __name__ == "__main__":
    with running(listen(site(), None, 0)) as url, chromium() as browser:
        page = browser.new_context(viewport=DESKTOP, device_scale_factor=1.5).new_page()
        bench = Workbench(page).visit(f"{url}/#/curve")
        bench.load(CURVE, point=2, knot=6, cursor=2.6, show=["polygon", "tangent", "construction", "hull", "comb"])
        page.screenshot(path=ROOT / "docs" / "workbench.png")
