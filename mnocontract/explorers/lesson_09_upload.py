"""Lesson 9: from an uploaded form, or two files, to the menu that tests best."""

from typing import Any

from .kit import Explorer


def your_market(form: Any = None) -> Explorer:
    """The contest for a class that you upload, as one form or as a usage file and a survey.

    Until then it shows `form`, which is anything that `read_form` reads, or else the two
    synthetic files.

    Parameters
    ----------
    form : path or bytes, optional
    """
    from .upload.panel import Panel

    return Panel(form)
