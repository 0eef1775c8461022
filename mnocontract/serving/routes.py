"""A route: chosen slides of several lessons, as one deck. `routes/` has examples."""

import re
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from itertools import groupby
from pathlib import Path
from typing import Any

from . import course, slides

FOLDER = Path(__file__).with_name("routes")
STRETCH = re.compile(r"(\d+)(?: +([\w-]+)(?: *\.\. *([\w-]+))?)?")
Notebook = dict[str, Any]


class BadRoute(ValueError):
    """A route cannot be played as it is written."""


def find(name: str | Path) -> Path:
    """The user's own file of that name, or else a route of ours."""
    for path in Path(name), FOLDER / f"{Path(name).name.removesuffix('.route')}.route":
        if path.is_file():
            return path
    ours = " or ".join(sorted(path.stem for path in FOLDER.glob("*.route")))
    raise BadRoute(f"there is no route {Path(name).name!r}; give a file, or {ours}.")


def deck(path: Path, lessons: dict[int, Path]) -> Notebook:
    """One notebook that runs the lessons' code as far as the route needs it."""
    try:
        lines = [line.strip() for line in path.read_text(encoding="utf-8-sig").splitlines()]
    except (OSError, UnicodeError) as error:
        raise BadRoute(f"cannot read {path.name} as UTF-8 text: {error}.") from None
    title, minutes, cells = path.stem, None, list[Any]()
    read: dict[int, Notebook] = {}
    done: tuple[int, int] = (-1, 0)  # the lesson whose code ran last, and how many of its cells
    for own, group in groupby(enumerate(lines, 1), lambda line: line[1].startswith(">")):
        numbered = [(number, line) for number, line in group if line]
        if own:
            text = "\n".join(line[1:].removeprefix(" ") for _, line in numbered)
            cell = {"id": f"line-{numbered[0][0]}", "cell_type": "markdown", "source": text}
            cells.append(_as(cell | {"metadata": {}}, "slide", section=""))
            continue
        for number, line in numbered:

            def wrong(why: str, where: str = f"{path.name}, line {number}") -> BadRoute:
                return BadRoute(f"{where}: {why}")

            if line.startswith("#"):
                title = line.lstrip("# ") if number == 1 else title
            elif found := re.fullmatch(r"(\d+) minutes", line):
                minutes = int(found[1])
            elif not (found := STRETCH.fullmatch(line)):
                raise wrong("write a lesson and its slides, as in “2 title..rent-diagram”.")
            elif (lesson := int(found[1])) not in lessons:
                raise wrong(f"there is no lesson {lesson}.")
            else:
                read[lesson] = read.get(lesson) or course.for_lecture(lessons[lesson])
                shown = dict(_cells_shown(read[lesson], found[2], found[3], wrong))
                start = done[1] if done[0] == lesson and done[1] <= min(shown) else 0
                cells += _stretch(read[lesson], lesson, shown, start)
                done = lesson, max(shown) + 1
    if not read:
        raise BadRoute(f"{path.name} names no slide of any lesson.")
    names = [cell["id"] for cell in cells]
    for place, cell in enumerate(cells):  # a slide may be shown twice
        cell["id"] += f"-{place}" * (cell["id"] in names[:place])
    notebook = course.with_slides({**next(iter(read.values())), "cells": cells}, title, minutes)
    return notebook | {"metadata": notebook["metadata"] | {"title": title}}


def _cells_shown(
    lesson: Notebook, first: str | None, last: str | None, wrong: Callable[[str], BadRoute]
) -> Iterator[tuple[int, str]]:
    """The index of each cell on those slides, and its running title."""
    plan = lesson["metadata"]["slides"]
    names = [slide["id"] for slide in plan]
    for name in first, last:
        if name and name not in names:
            near = "".join(f" Is it {each!r}?" for each in get_close_matches(name, names, 1))
            raise wrong(f"that lesson has no slide {name!r}.{near}")
    part = plan[names.index(first) : names.index(last or first) + 1] if first else plan
    if not part:
        raise wrong(f"{last!r} comes before {first!r}.")
    if part[0]["poll"] and part[0]["kind"] != "question":
        raise wrong(f"{first!r} is inside a prediction; start at {part[0]['poll']['id']!r}.")
    if part[-1]["poll"] and part[-1]["kind"] != "answer":
        raise wrong(f"{part[-1]['id']!r} is inside a prediction; go on to its answer.")
    return (
        (x["cell"], slide["section"]) for slide in part for x in slide["parts"] + slide["notes"]
    )


def _stretch(lesson: Notebook, number: int, shown: dict[int, str], start: int) -> Iterator[Any]:
    """The cells that are shown, and all code before them except explorers."""
    for index, cell in enumerate(lesson["cells"][start : max(shown) + 1], start):
        named = cell | {"id": f"{number}-{cell['id']}"[:56]}
        if index in shown:
            yield _as(named, slides.slide_type(cell), section=shown[index])
        elif cell["cell_type"] == "code" and not slides.source(cell).startswith("explorers."):
            yield _as(named, "skip")


def _as(cell: dict[str, Any], kind: str, **more: str) -> dict[str, Any]:
    return cell | {"metadata": cell["metadata"] | {"slideshow": {"slide_type": kind, **more}}}
