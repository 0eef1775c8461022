"""Which kernels a small server stops."""

import time
from datetime import UTC, datetime, timedelta

from mnocontract.serving import kernels


def session(name, minutes_ago, state="idle"):
    ran = (datetime.now(UTC) - timedelta(minutes=minutes_ago)).strftime("%Y-%m-%dT%H:%M:%S.%fZ")
    kernel = {"id": name, "execution_state": state, "last_activity": ran}
    return {"id": name, "path": f"notebooks/{name}.ipynb", "kernel": kernel}


def test_the_lessons_left_longest_ago_go_first():
    sessions = [session("03_c", 1), session("01_a", 9), session("02_b", 5), session("04_d", 7)]
    assert kernels.unused(sessions, {}, 2) == ["01_a", "04_d"]
    assert kernels.unused(sessions, {}, 4) == []


def test_never_one_that_is_on_the_screen_or_busy_or_not_a_lesson():
    sessions = [session("01_a", 9), session("02_b", 8, "busy"), session("mine", 60)]
    sessions += [session("03_c", 7), session("04_d", 0)]
    assert kernels.unused(sessions, {"01_a": time.time() - 2}, 1) == ["03_c"]
