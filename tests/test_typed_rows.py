"""mypy knows each table's columns and each setting from the declarations."""

import re
import subprocess
import sys

import pytest

from tests.support import ROOT

START = """
from pages.parts import editor, inputs
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.schema import SETTINGS, TABLES
from rbm.topics.actions.tables import ActionRow, Status

def use(study: Study, action: ActionRow, t: Language, name: str) -> None:
    modes = study.table("modes")
"""
WRONG = [
    'study.has("wrong")',
    'study.table("wrong")',
    'study.setting("wrong")',
    'study.replace({"modes": modes}, {"wrong": 1})',
    'modes["wrong"]',
    'modes.has("wrong")',
    'modes.rows[0]["action"]',
    '[row.get("wrong") for row in modes.rows]',
    '[action[column] for column in ("owner", "wrong")]',
    'study.table(name)["wrong"]',
    'TABLES["wrong"]',
    'TABLES["modes"].column("wrong")',
    'SETTINGS["wrong"]',
    'editor.table("modes", t, columns=["code", "wrong"])',
    'inputs.setting("wrong", t)',
    'inputs.cell("modes", {"code": name}, "wrong", t)',
    'edits.with_row(study, "modes", {"code": name}, {"wrong": 1})',
    'Problem("required", "settings", None, "wrong")',
    'action["cost"] * 2',  # It may be blank.
    'action["action"] + 1',
    'study.setting("discount_rate").upper()',
    'action["status"] == Status.DONNE',
]
RIGHT = ['action["action"].upper()', '(action["cost"] or 0) * study.setting("discount_rate")', "action[name]"]


@pytest.mark.slow
def test_each_slip_is_an_error_and_nothing_else_is(tmp_path):
    source = START + "".join(f"    {line}\n" for line in (*WRONG, *RIGHT))
    (file := tmp_path / "slips.py").write_text(source)
    command = [sys.executable, "-m", "mypy", file]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    lines = {int(number) for number in re.findall(r"slips.py:(\d+): error", said)}
    assert [source.splitlines()[line - 1].strip() for line in sorted(lines)] == WRONG, said
