"""What a lecturer does with a deck, on small notebooks: keys, votes, kernels and printing."""

import re
import time

import psutil
import pytest
from playwright.sync_api import expect

from ..support import browser, deck

pytestmark = deck.needs_chromium
PATIENT = {"timeout": 120_000}


@pytest.fixture(scope="module")
def chromium():
    with deck.projector() as running:
        yield running


@pytest.fixture(scope="module")
def hall(tmp_path_factory):
    """A lecture of four lessons, behind a password. The second is the sample."""
    home = tmp_path_factory.mktemp("hall")
    short = [[("one", "slide", f"# Lesson {n}"), ("two", "slide", "The end.")] for n in "acd"]
    cells = dict(zip("acd", short, strict=True)) | {"b": deck.SAMPLE}
    paths = [deck.notebook(home / f"{name}.ipynb", *cells[name]) for name in "abcd"]
    with deck.lecture_of(home, *paths, "--token") as running:
        yield running


@pytest.fixture(scope="module")
def tab(chromium):
    page = deck.new_page(chromium)
    yield page
    page.close()


@pytest.fixture
def visit(tab, hall):
    def visit(name, slide="", **options):
        root, token = hall[1].split("?")
        tab.goto("about:blank")
        tab.goto(f"{root}voila/render/{name}.ipynb?{token}#{slide}", **options)
        return tab

    yield visit
    assert tab.faults == []


def press(page, *keys):
    """Press keys, and say where they lead."""
    for key in keys:
        page.keyboard.press(key)
    return deck.address(page)[1]


@pytest.fixture
def kernels(hall, tab):
    """Gives the kernels that this test has started, oldest first, once there are so many."""
    server = psutil.Process(hall[0].pid)
    if tab.url != "about:blank":  # let the last test's next lesson start, so that it is not counted
        tab.wait_for_function("[...lessons.windows.values()].every(each => each.kernel?.id)")
    before = server.children()

    def kernels(count):
        deadline = time.monotonic() + 60
        while len(alive := [each for each in server.children() if each not in before]) != count:
            assert time.monotonic() < deadline, f"{len(alive)} kernels, not {count}"
            time.sleep(0.2)
        return sorted(alive, key=psutil.Process.create_time)

    return kernels


def test_keys_votes_and_addresses(visit):
    page = visit("b", wait_until="commit")
    page.wait_for_selector(".current")
    assert press(page, "PageDown") == "idea" and not page.locator(".ready").count()
    assert "token" not in page.url
    frame = deck.showing(page)
    expect(page.locator(".current .counter")).to_have_text("2 / 6")  # the silent cell has none
    expect(page.get_by_text("A fragment")).to_be_hidden()
    assert press(page, " ") == "idea"
    expect(page.get_by_text("A fragment")).to_be_visible()
    expect(page.get_by_text("A folded proof")).to_be_hidden()
    press(page, "n")
    expect(page.get_by_text("A folded proof")).to_be_visible()

    press(page, "n", "o")
    assert not re.search("Because|It follows", page.locator("#overview").text_content())
    assert press(page, "ArrowRight", "Enter") == "question"
    assert press(page, *"12", "Enter", *"x36", "PageDown") == "explorer"
    expect(page.locator(".current .mno-hint")).to_be_visible()
    expect(page.locator(".current .mno-ask")).to_be_hidden()

    start = deck.settings(frame)
    slider = page.locator(".current [role=slider]").first
    slider.drag_to(page.locator(".current .widget-readout").first)
    dragged = deck.settings(frame)
    assert press(page, "ArrowLeft") == "explorer"
    moved = deck.settings(frame)
    assert start != dragged != moved
    assert press(page, "PageDown") == "answer"
    expect(page.locator(".current .count")).to_have_text(["12 (25%)", "36 (75%)"])
    expect(page.locator(".current .right .letter")).to_have_text("B")
    assert press(page, "ArrowLeft") == "explorer"
    page.locator(".current select").click()  # its list is open
    assert press(page, "PageUp") == "question"
    assert press(page, "Home", "e", "Tab", "Escape", "ArrowRight") == "answer"
    assert deck.settings(frame) == moved

    assert press(page, "b", "PageDown") == "answer"  # the first press only brings the slide back
    press(page, "?")
    expect(page.get_by_role("dialog")).to_be_visible()
    page.reload(wait_until="commit")
    expect(page.locator(".current .count")).to_have_text(["12 (25%)", "36 (75%)"], **PATIENT)
    deck.showing(page)
    for address, slide in ("3", "question"), ("A-section", "idea"), ("%", "title"):
        page.evaluate("address => { location.hash = address }", address)
        expect(page.locator(".current")).to_have_attribute("data-id", slide)


def test_the_lecturers_own_window_and_a_second_vote(visit, kernels):
    page = visit("b", "idea")
    page.evaluate("sessionStorage.clear()")
    page.reload()
    deck.showing(page)
    running = kernels(2)
    with page.expect_popup() as opened:
        press(page, "s")
    own = opened.value
    expect(own.locator(".notes")).to_contain_text("A folded proof")
    expect(own.locator("#next")).to_contain_text("which?")
    expect(own.locator("output")).to_contain_text("on time")
    expect(page.get_by_text("A folded proof")).to_be_hidden()
    own.keyboard.press("PageDown")
    own.keyboard.press("PageDown")
    assert deck.address(page)[1] == "question"
    expect(own.locator("#answer")).to_contain_text("Answer: B.")
    expect(own.locator("#next .mno-picture")).to_be_visible()
    assert deck.faults(deck.showing(page)) == []  # the room does not see it

    for key in [*"30", "Enter", *"10", "Enter"]:  # the first vote here, and the second there
        own.keyboard.press(key)
    press(page, *"8", "Enter", *"32", "Enter")
    expect(own.locator("form input").last).to_have_value("32")
    assert press(page, "PageDown", "PageDown") == "answer"
    expect(page.locator(".current .count")).to_have_text(["30 → 8 (20%)", "10 → 32 (80%)"])
    expect(own.locator("#now")).to_contain_text("Because")
    assert browser.violations(own, "body") == [] and kernels(2) == running
    page.evaluate("sessionStorage.clear()")
    own.close()


@pytest.mark.parametrize("key", ["F5", "Shift+F5"])
def test_a_clickers_start_button_starts_full_screen(visit, key):
    page = visit("a")
    deck.showing(page)
    press(page, key, key)
    page.wait_for_function("!!document.fullscreenElement")
    reloads = "dispatchEvent(new KeyboardEvent('keydown', {key: 'F5', cancelable: true}))"
    assert not page.evaluate(reloads)


def test_the_next_lesson_is_ready_and_kernels_do_not_pile_up(visit, kernels):
    page = visit("a")
    press(page, "f")
    for name, count in ("b", 3), ("c", 3), ("d", 2):
        page.wait_for_function(
            "name => lessons.windows.get(name)?.document.body?.matches('.ready')",
            arg=f"{name}.ipynb",
        )
        press(page, "End", "PageDown")
        assert deck.address(page)[0] == f"{name}.ipynb"
        kernels(count)
        if name == "b":  # the browser prints its own page, which is still lesson a's
            pdf = page.pdf(prefer_css_page_size=True)
            assert len(re.findall(rb"/Type /Page\b", pdf)) == 6
            assert re.search(rb"/Subtype /Image\s+/Width [12]000", pdf) and b"MathJax" in pdf
    assert page.evaluate("!!document.fullscreenElement")
    assert press(page, "End", "PageDown", "Home", "PageUp") == "two"
    assert deck.address(page)[0] == "c.ipynb"
    deck.showing(page)
    page.goto("about:blank")
    kernels(0)


def test_a_dead_kernel_is_announced_and_a_reload_mends_it(visit, kernels):
    page = visit("b", "explorer")
    deck.showing(page)
    expect(page.locator("#trouble")).to_be_hidden()
    kernels(2)[0].kill()
    expect(page.get_by_role("alert")).to_contain_text("kernel has stopped", **PATIENT)
    with page.expect_navigation():
        page.keyboard.press("r")
    frame = deck.showing(page)
    assert deck.address(page) == ("b.ipynb", "explorer")
    assert deck.faults(frame) + deck.try_controls(page, frame) == []
    expect(page.locator("#trouble")).to_be_hidden()
    page.context.set_offline(True)
    expect(page.get_by_role("alert")).to_contain_text("server does not answer", **PATIENT)
    page.context.set_offline(False)


def test_explorers_come_alive_although_the_page_s_timers_run_late(chromium, hall):
    """As in a busy or hidden tab. The widget manager looks for its models every 100 ms."""
    page = deck.new_page(chromium)
    page.add_init_script(
        """const wait = setTimeout, late = wake => wait(() =>
            window.jupyterapp?.widgetManager?.restoredStatus ? wake() : late(wake), 2100);
        window.setTimeout = (wake, ms, ...more) => ms === 100 ? late(wake) : wait(wake, ms, ...more)
        """
    )
    root, token = hall[1].split("?")
    page.goto(f"{root}voila/render/b.ipynb?{token}#explorer")
    frame = deck.showing(page)
    faults = deck.faults(frame) or deck.try_controls(page, frame)
    assert faults + page.faults == []
    assert frame.locator(".current .output > *").count() == 1
    page.close()


def test_an_explorer_that_cannot_start_is_announced(chromium, tmp_path):
    view = "{'application/vnd.jupyter.widget-view+json': {'model_id': 'none', 'version_major': 2}}"
    cell = ("lost", "slide", f"display({view}, raw=True)", "code")
    with deck.lecture_of(tmp_path, deck.notebook(tmp_path / "lost.ipynb", cell)) as (_, address):
        page = deck.new_page(chromium)
        page.goto(address)
        expect(page.get_by_role("alert")).to_contain_text("did not start", **PATIENT)
        page.close()
