"""Pages through a deck in Chromium, and finds its faults.

`python -m tests.support.deck N [N ...] DIR` saves each slide of those lessons in DIR, and lists its
words and faults. N may also be the path of a notebook. Add `dark` for the dark theme. A "tight"
slide has had to take smaller type, or to drop the reminder of a prediction's options.
"""

import os
import re
import sys
import tempfile
from base64 import b64decode
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median

import nbformat
import pytest
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import sync_playwright

from mnocontract.serving import course, slides

from . import browser

INSPECT = Path(__file__).with_name("deck.js").read_text(encoding="utf-8")
SERVE = (
    # jsonschema loads this optional package if it can, which is half of the server's start.
    "import pathlib, sys; sys.modules['rfc3987_syntax'] = None;"
    "from mnocontract.serving import lecture;"
    "paths = [pathlib.Path(word) for word in sys.argv[1:] if word.endswith('.ipynb')];"
    "lecture.serve(dict(enumerate(paths)), range(len(paths)), sys.argv[len(paths) + 1:])"
)
SCREENS = (1280, 720), (1024, 768), (1920, 1080)
SAMPLE = [  # each cell's id, slide type and text, and then "code" or a tag
    ("title", "slide", "# A sample"),
    ("set-up", "skip", "from mnocontract import explorers", "code"),
    ("idea", "slide", "## A section\n\n$$x^2$$"),
    ("later", "fragment", "A fragment"),
    ("proof", "notes", "<details><summary>Proof</summary>\n\nA folded proof\n\n</details>"),
    ("silent", "slide", "x = 1", "code"),
    ("question", "slide", "**Predict:** which?\n\n- **A.** This\n- **B.** 98.", "prediction"),
    ("explorer", "slide", "explorers.optimal_menu().ask('AB', 'Drag.')", "code"),
    (
        "answer",
        "slide",
        "<details><summary>Show the answer</summary>\n\n**Answer: B.** Because.\n\n</details>",
        "answer",
    ),
    ("result", "slide", "print('It follows')", "code"),
]
needs_chromium = pytest.mark.skipif(
    not (
        os.environ.get("MNOCONTRACT_REQUIRE_BROWSER") or (browser.CHROMIUM and os.name == "posix")
    ),
    reason="no chromium on PATH, or not a POSIX system",
)


def notebook(path, *cells):
    """Write a notebook whose cells are given as in SAMPLE."""
    book = nbformat.v4.new_notebook()
    book.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": "Python"}
    for name, how, text, *tags in cells:
        new = nbformat.v4.new_code_cell if "code" in tags else nbformat.v4.new_markdown_cell
        metadata = {"slideshow": {"slide_type": how}, "tags": tags}
        book.cells.append(new(text, id=name, metadata=metadata))
    nbformat.write(book, path)
    return path


@contextmanager
def lecture_of(home, *words):
    """A lecture of any notebooks, given by their paths. Flags may follow them."""
    with browser.server(home, *words, command=(sys.executable, "-c", SERVE)) as running:
        yield running


@contextmanager
def projector():
    """A Chromium that reaches only this machine. Unlike a page with routes, it keeps a cache."""
    flags = [
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-ipc-flooding-protection",  # or fast paging stops changing the address
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
    ]
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser.CHROMIUM, args=flags)
        yield chromium
        chromium.close()


def new_page(chromium):
    """A page of 1280 × 720. `page.faults` lists its scripts' errors and its calls on the web."""
    page = chromium.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(240_000)
    page.faults = []
    outside = re.compile(r"https?://(?!localhost:)").match
    page.on("request", lambda request: outside(request.url) and page.faults.append(request.url))
    page.on("pageerror", lambda error: page.faults.append(f"JavaScript: {error.stack}"))
    return page


def plan(path):
    """The slides of a notebook."""
    return slides.deck(course.for_lecture(path)["cells"])


def words(slide):
    """The words that its author wrote on a slide. Outputs and reminders are not counted."""
    options = slide.poll.options if slide.kind == "question" else []
    texts = [part.text or "" for part in slide.parts] + [text for _, text in options]
    return sum(map(slides.words, texts))


def showing(page):
    """The frame of the lesson on show, once it is ready."""
    page.wait_for_function("window.lessons?.showing.document.body?.matches('.ready')", polling=200)
    return next(
        frame
        for frame in page.frames
        if frame.evaluate("!!window.lessons && lessons.showing === window")
    )


def address(page):
    """The lesson's file and the slide's id, as the address bar has them."""
    return tuple(page.evaluate("[location.pathname.split('/').at(-1), location.hash.slice(1)]"))


def faults(frame):
    """What is cut, shrunk, broken or given away on the screen now."""
    return frame.evaluate(INSPECT)


def settings(frame):
    """The value of every control of the lesson."""
    return frame.evaluate(
        "all('#deck .mno-explorer :is([role=slider], select, input)')"
        ".map(each => each.ariaValueNow ?? [each.value, each.checked])"
    )


def try_controls(page, frame):
    """On an explorer's slide: page off and back from each kind of control, then move a slider."""
    found, here, press = [], address(page), page.keyboard.press

    def take(kind):
        for _ in range(40):
            if frame.evaluate("kind => document.activeElement.matches(`.current ${kind}`)", kind):
                return True
            press("Tab")
        found.append(f"Tab does not reach {kind}")

    for kind in "[role=slider]", "select", "input":
        if frame.locator(f".current .mno-explorer {kind}:visible").count() and take(kind):
            before = settings(frame)
            press("PageDown")
            if address(page) == here:
                found.append("PageDown did not turn the slide")
            else:
                press("PageUp")
            found += ["paging moved a control"] * (settings(frame) != before)
    if frame.locator(".current [role=slider]:visible").count() and take("[role=slider]"):
        picture = "one('.current .mno-picture').src"
        before = frame.evaluate(picture)
        low, now, high = frame.evaluate(
            "['Min', 'Now', 'Max'].map(name => +document.activeElement[`ariaValue${name}`])"
        )
        press("ArrowLeft" if now == high else "ArrowRight")
        changed = partial(frame.wait_for_function, f"old => {picture} != old", arg=before)
        try:
            changed(polling=50, timeout=5000)
        except PlaywrightTimeout:  # one step of a cost may leave the best caps as they are
            press("End" if now == low else "Home")
            changed(polling=50)
        frame.evaluate("one('.current .mno-picture').decode().catch(() => {})")
        press("Escape")
    return found


def page_through(page, frame):
    """Go to the last slide with PageDown. Return the slides met, and their faults."""
    met, found, kinds, panels = [], [], set(), "no"
    while True:
        name, kind, hidden, last = frame.evaluate(
            "[deck.slide.dataset.id, deck.slide.className, all('.current .unseen').length,"
            " deck.slide === deck.slides.at(-1)]"
        )
        assert name not in met, f"PageDown did not leave {name}"
        met.append(name)
        for _ in range(hidden):
            page.keyboard.press("PageDown")
        here = faults(frame)
        if kind not in kinds or "explorer" in kind or frame.locator(".current img").count():
            here += browser.violations(frame, ".current")  # too slow for every slide of text
            kinds.add(kind)
        if "explorer" in kind:
            for key in panels:  # nor may the notes or the overview give the answer away
                page.keyboard.press(key)
                here += [fault for fault in faults(frame) if fault.startswith("answer")]
                page.keyboard.press(key)
            panels = "n"  # once is enough for the overview, which holds every slide
            here += try_controls(page, frame) + faults(frame)
        found += [f"{name}: {fault}" for fault in dict.fromkeys(here)]
        if last:
            return met, found
        page.keyboard.press("PageDown")


def on_other_screens(page, frame):
    """The faults of all slides in the other sizes and themes. It ends on the last slide."""
    script = f"""() => {{
        const announce = lessons.announce, inspect = {INSPECT};
        lessons.announce = () => {{}}; // changing the address would take most of the time
        const found = deck.slides.flatMap((slide, index) => {{
            deck.show(index, true);
            return inspect().map(fault => [slide.dataset.id, fault]);
        }});
        lessons.announce = announce;
        return found;
    }}"""
    found = []
    for width, height in reversed(SCREENS):
        page.set_viewport_size({"width": width, "height": height})
        frame.wait_for_function(f"innerWidth == {width}")
        frame.evaluate("new Promise(done => requestAnimationFrame(done))")
        for theme in "dark", "light":
            page.keyboard.press("t")
            assert frame.evaluate("document.documentElement.dataset.theme") == theme
            if (width, theme) != (1280, "light"):
                where = f"{width}×{height}, {theme}"
                found += [f"{name}, {where}: {fault}" for name, fault in frame.evaluate(script)]
    page.keyboard.press("End")
    return found


def photograph(page, path, folder):
    """Save and report each slide of the lesson on show, and page on into the next lesson."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob(f"{path.stem[:2]}-[0-9][0-9]-*.jpg"):
        old.unlink()
    counts = {slide.id: words(slide) for slide in plan(path)}
    frame, camera, faulty = showing(page), page.context.new_cdp_session(page), 0
    print(path.name)
    for number in range(1, frame.evaluate("deck.slides.length") + 1):
        for _ in range(frame.evaluate("all('.current .unseen').length")):
            page.keyboard.press("PageDown")
        name, found = address(page)[1], faults(frame)
        shot = camera.send("Page.captureScreenshot", {"format": "jpeg", "quality": 90})
        (folder / f"{path.stem[:2]}-{number:02}-{name}.jpg").write_bytes(b64decode(shot["data"]))
        found += ["more than 70 words"] * (counts[name] > 70)
        tight = " (tight)" * frame.evaluate("deck.slide.dataset.size == 'tight'")
        print(f"{number:3} {name:32} {counts[name]:3} words{tight}  {'; '.join(found)}".rstrip())
        faulty += bool(found)
        page.keyboard.press("PageDown")
    typical = median(count for count in counts.values() if count)
    print(f"{number} slides, {faulty} with faults. The median slide of text has {typical:g} words.")


def main(*arguments):
    theme = "dark" if "dark" in arguments else "light"
    *chosen, folder = (word for word in arguments if word != "dark")
    lessons = {str(number): path for number, path in course.lessons().items()}
    paths = [lessons.get(word, Path(word).resolve()) for word in chosen]
    if missing := [path.name for path in paths if not path.is_file()]:
        sys.exit(f"There is no lesson {missing[0]!r}.")
    with (
        tempfile.TemporaryDirectory() as home,
        lecture_of(home, *paths, f"--theme={theme}") as (_, url),
        projector() as chromium,
    ):
        page = new_page(chromium)
        page.goto(url)
        for path in paths:
            page.wait_for_function("name => location.pathname.endsWith(name)", arg=path.name)
            photograph(page, path, Path(folder))
        print(*page.faults, sep="\n", end="")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
