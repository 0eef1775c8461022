"""Key press to new picture in Chromium: an explorer against `interact` with pyplot."""

import statistics
import tempfile
from pathlib import Path

import nbformat

from .. import browser

NAMES = "optimal_menu", "twelve_months", "type_order", "envy_matrix", "iron_the_values"
# The baseline has the same controls and calls the same draw function, on a new pyplot figure.
BASELINE = """
import matplotlib.pyplot as plt
from ipywidgets import interact
from mnocontract import explorers, plots

plots.use_style()
model = explorers.{name}()
size = model._canvas.figure.get_size_inches()
widths = model._canvas.axes[0].get_gridspec().get_width_ratios()
for control in model.controls.values():
    control.unobserve(model._update, "value")

def redraw(**values):
    figure = plt.figure(figsize=size, layout="constrained")
    print(model._draw(list(figure.subplots(1, len(widths), width_ratios=widths)), **values))
    plots.page.legend(figure)
    plt.show()

interact(redraw, **model.controls);
"""
PRESS = """async ([box, key]) => {
    const picture = () => box.querySelector('img'), old = picture().src, start = performance.now();
    box.querySelector('.noUi-handle').dispatchEvent(new KeyboardEvent('keydown', {key}));
    await new Promise(done => {
        const watcher = new MutationObserver(() => {
            if (picture() && picture().src !== old) { watcher.disconnect(); done(); }
        });
        watcher.observe(box, {subtree: true, childList: true, attributes: true});
    });
    await picture().decode();
    return performance.now() - start;
}"""


def measure():
    with (
        tempfile.TemporaryDirectory() as home,
        browser.server(home, "lab", "course", *browser.LAB_FLAGS) as (_, address),
        browser.chromium() as chromium,
    ):
        for name in NAMES:
            cells = [
                nbformat.v4.new_code_cell(code)
                for code in (BASELINE.format(name=name), f"explorers.{name}()")
            ]
            kernel = {"name": "python3", "display_name": "Python 3"}
            notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
            nbformat.write(notebook, Path(home, "course", f"{name}.ipynb"))
            page = browser.new_page(chromium, height=1800)
            browser.open_in_lab(page, address, f"{name}.ipynb")
            browser.run_all(page)
            times = {".widget-interact": [], ".mno-explorer": []}
            for selector in times:
                page.locator(f"{selector} img").wait_for()
            for key in (["ArrowRight"] * 3 + ["ArrowLeft"] * 3) * 3:
                for selector, taken in times.items():
                    taken.append(page.evaluate(PRESS, [page.query_selector(selector), key]))
                    page.wait_for_timeout(300)
            slow, quick = map(statistics.median, times.values())
            yield (
                f"interact / explorer, {name} ({slow:.0f} and {quick:.0f} ms)",
                slow / quick,
                ">=",
                3,
            )
            browser.stop_kernel(page)
            page.close()
