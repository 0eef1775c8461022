"""A route, from its few lines of text to its slides. No kernel runs."""

import pytest

from mnocontract.serving import command, routes

from ..support.deck import plan
from ..support.lessons import LESSONS


@pytest.fixture
def route(tmp_path):
    def route(text):
        (tmp_path / "mine.route").write_text(text, encoding="utf-8-sig", newline="\r\n")
        return routes.deck(routes.find(tmp_path / "mine.route"), LESSONS)

    return route


def names(notebook):
    return [slide["id"] for slide in notebook["metadata"]["slides"]]


def test_stretches_whole_lessons_repeats_and_slides_of_ones_own(route):
    first, second = ([slide.id for slide in plan(LESSONS[number])] for number in (0, 2))
    mine = route(f"# Mine\n20 minutes\n\n2 title .. {second[2]}\n> ## Hello\n# note\n0\n2 title")
    own = [f"2-{name}" for name in second[:3]] + ["line-5"] + [f"0-{name}" for name in first]
    assert names(mine)[:-1] == own and names(mine)[-1].startswith("2-title-")
    minutes = [slide["minute"] for slide in mine["metadata"]["slides"]]
    assert mine["metadata"]["title"] == "Mine"
    assert minutes == sorted(minutes) and minutes[0] == 0 and 18 < minutes[-1] < 20


def test_a_late_slide_brings_the_code_that_it_needs_but_no_other_explorer(route):
    code = ["".join(x["source"]) for x in route("6 gain")["cells"] if x["cell_type"] == "code"]
    assert "import mnocontract" in code[0] and not any(x.startswith("explorers.") for x in code)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("2 title\n2 rent-diagramm", "line 2: .* no slide 'rent-diagramm'. Is it 'rent-diagram'"),
        ("99 title", "no lesson 99"),
        ("2#title", "write a lesson and its slides"),
        ("2 rent-diagram..title", "'title' comes before 'rent-diagram'"),
        ("6 answer-pool", "inside a prediction; start at 'predict-pool'"),
        ("6 predict-pool", "go on to its answer"),
        ("# Only a title\n> Hello", "names no slide"),
    ],
)
def test_a_wrong_route_is_refused_before_the_server_starts(tmp_path, text, said):
    (tmp_path / "mine.route").write_text(text, encoding="utf-8")
    with pytest.raises(SystemExit, match=said):
        command.main(["lecture", "--route", str(tmp_path / "mine.route")])


def test_an_unknown_route_names_ours():
    with pytest.raises(SystemExit, match="no route '60min'; give a file, or 45min or 90min"):
        command.main(["lecture", "--route", "60min"])


@pytest.mark.parametrize("minutes", [45, 90])
def test_our_routes_end_on_a_closing_slide_and_leave_a_minute_for_each(minutes):
    deck = routes.deck(routes.find(f"{minutes}min"), LESSONS)
    assert "What to take home" in deck["cells"][-1]["source"]
    assert len(names(deck)) <= minutes and not any("summary" in name for name in names(deck))
