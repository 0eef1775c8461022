"""Lesson 12: sliders for any model that is written as two tables."""

from collections.abc import Callable
from inspect import signature

from matplotlib.axes import Axes

from .. import _inputs, plots
from .._display import label, listing, plain
from ..screening import Screening
from ..screening.results import Outcome
from .kit import Explorer, controls


def your_model(
    model: Callable[..., Screening],
    allow_exclusion: bool = False,
    **sliders: tuple[str, float, float, float],
) -> Explorer:
    """Show a model's best menu beside its first best, with sliders for its numbers.

    Parameters
    ----------
    model : function
        It returns a `Screening`. Each slider starts at the default of its argument.
    allow_exclusion : bool
        Whether types may decline.
    **sliders : (label, low, high, step)
        One for each argument of `model` that is to move.

    Returns
    -------
    Explorer

    Raises
    ------
    TypeError
        If a slider is not of that form, or names no argument of `model` with a default.
    """
    arguments, widgets = signature(model).parameters, {}
    for name, slider in sliders.items():
        if name not in arguments or arguments[name].default is arguments[name].empty:
            raise TypeError(f"model has no argument {name} with a default; write {name}=… in it.")
        if not isinstance(slider, tuple | list) or len(slider) != 4:
            raise TypeError(f"{name} is {slider!r}; pass (label, low, high, step).")
        (text, low, high, step), start = slider, arguments[name].default
        step = step if all(isinstance(x, int) for x in (start, low, high)) else float(step)
        widgets[name] = controls.slider(text, start, min(low, start), max(high, start), step)

    def options(outcome: Outcome) -> str:
        names = [*map(label, outcome.problem.options), "nothing"]
        return listing([names[j] for j in outcome.choice])

    def draw(axes: list[Axes], **values: float) -> str:
        problem = _inputs.instance("What model returns", model(**values), Screening)
        menu, first = problem.solve("auto", allow_exclusion), problem.first_best(allow_exclusion)
        plots.screening(axes, menu, first)
        return (
            f"The menu gives the types {options(menu)}, for a profit of {plain(menu.profit, 4)}. "
            f"The first best gives them {options(first)}, for {plain(first.profit, 4)}."
        )

    alt = "Each type's option in the best menu and in the first best, and its profit and rent."
    return Explorer(draw, alt, widgets, slow=True)
