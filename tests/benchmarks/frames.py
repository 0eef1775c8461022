"""Key press to new picture in Chromium: an explorer against `interact` with pyplot.

The screen has high density, and both draw two dots to a pixel each way.
"""

import statistics
import tempfile
from pathlib import Path

from ..support import browser
from ..support.lessons import CALLS, build

ROOT = str(Path(__file__).parents[2])
# The baseline has the same controls and calls the same draw function, on a new pyplot figure.
BASELINE = """
%config InlineBackend.figure_format = "retina"
import matplotlib.pyplot as plt
from ipywidgets import interact
from mnocontract import plots
import sys; sys.path.insert(0, {root!r})
from tests.support.lessons import build

plots.use_style()
model = build({name!r})
size = model.canvas.figure.get_size_inches()
grid = model.canvas.axes[0].get_gridspec()
widths = grid.get_width_ratios()
traits = "description", "min", "max", "step", "options", "value"
controls = {{
    key: type(control)(**{{t: getattr(control, t) for t in traits if control.has_trait(t)}})
    for key, control in model.controls.items()
}}

def redraw(**values):
    figure = plt.figure(figsize=size, layout="constrained")
    axes = figure.subplots(*grid.get_geometry(), width_ratios=widths, squeeze=False)
    print(model.draw(list(axes.flat), **values))
    plots.page.legend(figure)
    plt.show()

interact(redraw, **controls);
"""
TYPE = """sources => sources.forEach((source, n) => {
    const cell = window.jupyterapp.shell.currentWidget.model.cells.get(n);
    cell.clearExecution();
    cell.sharedModel.setSource(source);
})"""
WIDTH = "async image => (await image.decode(), image.naturalWidth)"
PRESS = """async ([box, key]) => {
    const picture = () => box.querySelector('img'), old = picture().src, start = performance.now();
    box.querySelector('.noUi-handle').dispatchEvent(new KeyboardEvent('keydown', {key}));
    await new Promise((done, fail) => {
        setTimeout(() => fail(new Error("A key press left the picture as it was")), 20_000);
        const watcher = new MutationObserver(() => {
            if (picture() && picture().src !== old) { watcher.disconnect(); done(); }
        });
        watcher.observe(box, {subtree: true, childList: true, attributes: true});
    });
    await picture().decode();
    return performance.now() - start;
}"""


def quick_with_a_slider(name):
    explorer = build(name)
    return not explorer.slow and any(each.has_trait("max") for each in explorer.controls.values())


def measure(names=CALLS):
    with (
        tempfile.TemporaryDirectory() as home,
        browser.server(home, "lab", "course", *browser.LAB_FLAGS) as (_, address),
        browser.chromium() as chromium,
    ):
        browser.write_notebook(Path(home, "course", "frames.ipynb"), "", "")
        page = browser.new_page(chromium, height=1800, density=2)
        browser.open_in_lab(page, address, "frames.ipynb")
        for name in filter(quick_with_a_slider, (name for name in names if "#" not in name)):
            page.evaluate(TYPE, [BASELINE.format(name=name, root=ROOT), f"build({name!r})"])
            browser.run_all(page)
            times = {".widget-interact": [], ".mno-explorer": []}
            for selector in times:
                page.locator(f"{selector} img").wait_for()
            dots = [page.locator(f"{each} img").evaluate(WIDTH) for each in times]
            assert abs(dots[0] / dots[1] - 1) < 0.1, dots
            handle = page.locator(".noUi-handle").first
            low, now, high = (
                float(handle.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max")
            )
            keys = ["ArrowRight"] * 2 + ["ArrowLeft"] * 2
            for key in keys[:: 1 if high - now > now - low else -1] * 3:
                for selector, taken in times.items():
                    taken.append(page.evaluate(PRESS, [page.query_selector(selector), key]))
                    page.wait_for_timeout(60)
            slow, quick = map(statistics.median, times.values())
            yield (
                f"interact / {name} ({slow:.0f} and {quick:.0f} ms)",
                slow / quick,
                ">=",
                3,
            )
