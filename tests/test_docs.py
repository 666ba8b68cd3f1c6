"""The manual's snippets run, its links lead somewhere, and its generated page is current."""

import re
import shlex
import shutil

import pytest

from rbm.cli import main
from rbm.exporting.tables_manual import page
from tests.support import ROOT

PAGES = [*ROOT.glob("*.md"), ROOT / "sample_data" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MANUAL = (ROOT / "docs" / "command-line.md").read_text("utf-8")


@pytest.fixture
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "snippet", re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL), ids=lambda text: str(len(text))
)
def test_python_snippets_print_what_they_say(snippet, beside_the_examples, capsys):
    exec(snippet, {})
    assert capsys.readouterr().out.split() == re.findall(r"# (\S+)", snippet)


@pytest.mark.parametrize("command", re.findall(r"^rbm (.+)", MANUAL, re.MULTILINE))
@pytest.mark.slow
def test_commands_run(command, beside_the_examples):
    assert main(shlex.split(command)) == 0


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_the_page_of_tables_is_current():
    """If this fails, run: python -m rbm.exporting.tables_manual > docs/tables.md"""
    assert (ROOT / "docs" / "tables.md").read_text("utf-8") == page() + "\n"


def test_ci_runs_the_readmes_test_command():
    command = next(line for line in (ROOT / "README.md").read_text("utf-8").splitlines() if line.endswith("bin/pytest"))
    assert command in (ROOT / ".ci" / "run").read_text("utf-8").splitlines()
