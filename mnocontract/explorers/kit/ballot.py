"""The row of buttons with which a reader commits to a prediction."""

from string import ascii_uppercase
from typing import Any

import ipywidgets as widgets

BEFORE = "Choose before you move anything."
AFTER = "You chose {}. Now test it with the controls, then open the answer below."


def ballot(letters: str) -> Any:
    """One button for each letter, none of them pressed, and a line that says what to do next."""
    if not isinstance(letters, str) or len(letters) < 2 or not ascii_uppercase.startswith(letters):
        raise ValueError(f"letters is {letters!r}; give one for each option, such as 'ABC'.")
    buttons = widgets.ToggleButtons(
        options=list(letters),
        value=None,
        description="Your prediction:",
        tooltips=[f"I predict {letter}" for letter in letters],
    )
    advice = widgets.HTML()

    def advise(_: Any = None) -> None:
        text = BEFORE if buttons.value is None else AFTER.format(buttons.value)
        advice.value = text

    buttons.observe(advise, "value")
    advise()
    return widgets.HBox([buttons, advice]).add_class("mno-ask")
