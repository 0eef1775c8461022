"""The `mnocontract` command, up to the point where a server would start."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from jupyter_server.extension.config import ExtensionConfigManager

from mnocontract.serving import command, course, extension, flags, lab, lecture

FIRST, COUNT = course.lessons()[0], len(course.lessons())


@pytest.fixture
def served(monkeypatch, tmp_path):
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lab, "serve", lambda *arguments: calls.append(arguments))
    return calls


def refusal(*words):
    with pytest.raises(SystemExit) as stop:
        command.main(words)
    assert "\n" not in stop.value.code
    return stop.value.code


def test_copy_restores_what_is_missing_and_keeps_what_was_changed(tmp_path, capsys):
    target = tmp_path / "mön cours" / "week 1"
    command.main(["copy", str(target)])
    assert (target / FIRST.name).read_bytes() == FIRST.read_bytes()
    (target / FIRST.name).write_bytes(b"my work")
    (target / course.lessons()[1].name).unlink()
    command.main(["copy", str(target)])
    assert (target / FIRST.name).read_bytes() == b"my work"
    said = capsys.readouterr().out
    assert f"Kept your {FIRST.name}" in said and f"1 copied, {COUNT - 2} already there" in said


def test_lab_copies_to_a_named_folder_and_passes_flags_on(served):
    command.main(["lab", "--port", "9000", "--no-browser", "mine", "--ip=127.0.0.1"])
    assert served == [(Path("mine"), ["--port", "9000", "--no-browser", "--ip=127.0.0.1"])]
    assert len(course.lessons(Path("mine"))) == COUNT


def test_lab_opens_a_checkout_in_place(served, monkeypatch):
    monkeypatch.chdir(Path(__file__).parent)
    command.main(["lab"])
    assert served[0][0].samefile(Path(__file__).parents[2] / "notebooks")


def test_lab_outside_a_checkout_makes_a_folder(served, monkeypatch):
    monkeypatch.setattr(course, "checkout", lambda: None)
    command.main(["lab"])
    assert Path("mnocontract-course", FIRST.name).is_file()


def test_the_users_flag_replaces_our_default():
    defaults = {"ServerApp.ip": "localhost", "LabApp.default_url": "/lab"}
    assert flags.merged(defaults, ["--ip", "::1"]) == ["--LabApp.default_url=/lab", "--ip", "::1"]


def test_one_clear_line_for_each_mistake(tmp_path, monkeypatch):
    (tmp_path / "file").write_bytes(b"mine")
    assert "a file, not a folder" in refusal("copy", str(tmp_path / "file"))
    for word in "99", "-1", "two", "²":
        assert f"no lesson {word!r}; choose from 0 to {COUNT - 1}" in refusal("lecture", word)
    shutil.copy(FIRST, tmp_path)
    (tmp_path / "01_broken.ipynb").write_bytes(b"{")
    monkeypatch.setattr(course, "checkout", lambda: tmp_path)
    assert "01_broken.ipynb is not a valid notebook" in refusal("lecture")


@pytest.fixture
def lectured(monkeypatch):
    calls = []
    monkeypatch.setattr(lecture, "serve", lambda _, *arguments: calls.append(arguments[:2]))
    return calls


@pytest.mark.parametrize(
    ("words", "lessons", "passed_on"),
    [
        ("--token 3", [3], "--token"),
        ("2 --token 10 0", [2, 10, 0], "--token"),
        ("--token sesame 3", [3], "--token sesame"),
        ("--token 314159 3", [3], "--token 314159"),
        ("--token=3", [], "--token=3"),
        ("--show-margins 3 --classic-tree 4 --debug 5", [3, 4, 5], None),
        ("--port 9000 3 --theme dark", [3], "--port 9000 --theme dark"),
    ],
)
def test_a_lessons_number_is_never_taken_for_a_flags_value(lectured, words, lessons, passed_on):
    command.main(["lecture", *words.split()])
    switches = [word for word in words.split() if word.startswith("-")]
    assert lectured == [(lessons, passed_on.split() if passed_on else switches)]


@pytest.mark.parametrize("switch", ["--custom-css", "--autoreload", "--allow-root", "-y"])
def test_nor_is_a_folder(served, switch):
    command.main(["lab", switch, "mine"])
    assert served == [(Path("mine"), [switch])]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["lecture", "--port", "--help"], b"go to Voila."),
        (["lecture", "--help-all"], b"Port of the Voila server"),
        (["copy", "mön"], "Lessons in mön".encode()),
    ],
    ids=["help", "help-all", "copy"],
)
def test_the_c_locale(tmp_path, words, said):
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
    run = subprocess.run(
        [sys.executable, "-m", "mnocontract", *words],
        cwd=tmp_path,
        env=os.environ | plain,
        capture_output=True,
    )
    assert run.returncode == 0 and said in b" ".join(run.stdout.split()), run.stderr


def test_a_hubs_server_finds_the_extension_once_it_is_enabled(tmp_path, monkeypatch):
    monkeypatch.setattr("jupyter_core.paths.ENV_CONFIG_PATH", [str(tmp_path)])
    jupyter = ExtensionConfigManager(read_config_path=[str(tmp_path)])
    assert not jupyter.enabled(extension.__name__)
    monkeypatch.setattr(sys, "argv", ["", "--kernels", "3"])
    runpy.run_module("mnocontract.serving", run_name="__main__")
    assert jupyter.enabled(extension.__name__)
    assert (tmp_path / extension.LIMITS).read_text(encoding="utf-8") == '{"kernels": 3}'


def test_enabling_names_the_file_that_it_cannot_write(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(sys, "argv", [""])
    monkeypatch.setattr("jupyter_core.paths.ENV_CONFIG_PATH", [str(tmp_path / "file")])
    with pytest.raises(SystemExit, match=r"Cannot write .*mnocontract\.json"):
        runpy.run_module("mnocontract.serving", run_name="__main__")


def test_no_default_encoding_is_assumed(tmp_path):
    script = "from mnocontract import explorers, samples; import mnocontract as mc;"
    script += "from mnocontract.serving import command, course;"
    script += "command.main(['copy', 'c']); course.for_lecture(course.lessons()[1]);"
    script += "mc.read_usage(samples.USAGE)"
    strict = ["-X", "warn_default_encoding", "-W", "always::EncodingWarning"]
    run = subprocess.run(
        [sys.executable, *strict, "-c", script], cwd=tmp_path, capture_output=True, check=True
    )
    assert str(course.PACKAGE).encode() not in run.stderr
