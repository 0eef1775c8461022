"""Whether a figure's series can be told apart without their colours."""

import re
from itertools import combinations

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from mnocontract.plots import page

PRINTED = re.compile(r"\([+0−]\)$")  # in a table of envy, each cell holds its number


def _look(handle):
    """All that a legend's entry shows but its hue: its shape, and how much light it gives."""
    if isinstance(handle, Line2D):
        shape = handle.get_linestyle(), handle.get_marker(), round(handle.get_linewidth() / 2)
        shape += (handle.get_markerfacecolor() == "none",)
        colour = handle.get_markerfacecolor() if shape[0] == "None" else handle.get_color()
    elif isinstance(handle, Patch):
        shape, colour = handle.get_hatch(), handle.get_facecolor()
    else:  # points, or a bundle of lines
        shape = handle.get_paths()[0].vertices.tobytes(), str(handle.get_linestyle())
        colour = [*handle.get_facecolor(), "white"][0]
    *rgb, alpha = to_rgba(colour, handle.get_alpha())
    light = (1 - alpha + alpha * np.array(rgb)) ** 2.2 @ [0.2126, 0.7152, 0.0722]
    return (type(handle), shape), light + 0.05


def by_colour_alone(figure):
    """Pairs in the legend of one shape, whose contrast is under WCAG's 3 to 1."""
    names = page.legend(figure)
    looks = map(_look, figure.legends[0].legend_handles) if names else []
    return [
        (first, second)
        for (first, (a, x)), (second, (b, y)) in combinations(zip(names, looks, strict=True), 2)
        if a == b and max(x / y, y / x) < 3 and not PRINTED.search(first)
    ]
