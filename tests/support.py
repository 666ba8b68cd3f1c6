"""What tests share: building studies, running pages, and finding outside programs."""

import os
import re
import shutil
from pathlib import Path
from string import Formatter

import pytest

from rbm.present.language import Language, catalogue
from rbm.study.checks import check
from rbm.study.edits import parse_settings
from rbm.study.model import Study
from rbm.study.problems import errors
from rbm.study.schema import TABLES
from rbm.study.table import Table

ROOT = Path(__file__).parent.parent
EN, ES = Language("en"), Language("es")


def attempt(settings=None, **tables):
    """A study and its problems, from tables given as lists of dicts of raw cells."""
    values, unread = parse_settings(settings or {})
    parsed = {}
    for name, rows in tables.items():
        raw = Table.from_rows(rows)
        parsed[name], found = TABLES[name].parse({column: raw[column] for column in raw.names})
        unread += found
    study = Study(parsed, values)
    return study, check(study, unread)


def build(settings=None, **tables):
    """The same, for a study that must be sound."""
    study, problems = attempt(settings, **tables)
    assert not errors(problems)
    return study


def says(text, key, t=EN, /, **values):
    """Whether the text has that entry of the catalogue, with those values and any others. So wording can change."""
    parts = []
    for words, name, spec, _ in Formatter().parse(catalogue()[key].of(t.code)):
        given = re.escape(t.format_field(values[name], spec)) if name in values else ".*?"
        parts += [re.escape(words), given if name else ""]
    unknown = values.keys() - {name for _, name, _, _ in Formatter().parse(catalogue()[key].en)}
    assert not unknown, f"{key} has no {unknown}"
    return bool(re.search("".join(parts), text, re.IGNORECASE | re.DOTALL))


def program(*names):
    """The path of an outside program. Without it the test is skipped, but never in CI."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")


def open_page(name, study=None, lang="en", **query):
    """An AppTest on that page, with that study open (or the example)."""
    from streamlit.testing.v1 import AppTest

    from pages.parts.state import Workspace

    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params.update({"lang": lang, **query})
    if study is not None:
        app.session_state["workspace"] = Workspace(study)
    run(app)
    return app if name == "overview" else run(app.switch_page(f"pages/{name}.py"))


def run(target):
    """Run an AppTest, or a widget of one, and see that the page did not fail."""
    app = target.run()
    assert not app.exception
    assert not [box for box in app.error if box.value in (EN("common.failed"), ES("common.failed"))], "see the log"
    return app


def tabs_and_folds(app):
    """The labels of the tabs, and of the folds in the open one."""
    folds = [fold.label for fold in app.expander if f"fold.{fold.label}" in app.session_state]
    return [*(tab.label for tab in app.tabs), *folds]


def open_tab(app, label):
    """Open the tab, or the fold in any tab, with that label. A tab that stands alone has no bar, and is open."""
    bars = app.session_state["first tabs"] if "first tabs" in app.session_state else ()  # noqa: SIM401
    shown = [key for key in reversed(bars) if key in app.session_state]
    bar = next((key for key in shown if label in key), next(iter(shown), None))
    titles = [tab.label for tab in app.tabs if tab.label in (bar or "")]
    if bar and label in titles:
        app.session_state[bar] = label
        return run(app)
    for title in [None, *(titles if bar else ())]:
        if title:
            app.session_state[bar] = title
        app.session_state[f"fold.{label}"] = True
        if any(fold.label == label for fold in run(app).expander):
            break
    return app


def edit_tasks(app):
    """On the plan's page."""
    open_tab(app, EN("plan.tab.year")).session_state["plan.editing"] = True
    return run(app)


def open_study(app):
    return app.session_state["workspace"].study


def words(app):
    """All the running text of a page."""
    kinds = ("title", "subheader", "markdown", "caption", "info", "success", "warning", "error")
    return "\n".join(element.value for kind in kinds for element in getattr(app, kind)).replace("\\", "")


def assert_valid_chart(chart):
    import altair

    assert chart.title
    assert chart.alt
    assert "'tooltip'" in str(chart.spec)
    altair.Root.validate(chart.spec)
