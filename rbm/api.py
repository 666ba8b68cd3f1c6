"""The functions that `rbm` exports. They import what they need when called, so `import rbm` stays light."""

import warnings
from os import PathLike
from pathlib import Path
from typing import Any

from rbm.present.language import Language
from rbm.present.problems import describe
from rbm.study.checks import check
from rbm.study.edits import parse_settings
from rbm.study.model import Study
from rbm.study.problems import Problem, StudyError, errors


def load(*paths: str | PathLike[str]) -> Study:
    """Read a study from a workbook, a folder or several files.

    Raises `StudyError` listing every problem. What was assumed or ignored is reported through `warnings`.
    """
    from rbm.importing import explain, read_paths

    reading = read_paths(map(Path, paths))
    if reading.study is None:
        raise _refusal(reading.problems)
    loud = [describe(problem, Language()) for problem in explain.loud(reading.problems)]
    for said in filter(None, (explain.quiet_line(reading.problems, Language()), *loud)):
        warnings.warn(said, stacklevel=2)
    return reading.study


def change(study: Study, /, **settings: Any) -> Study:
    """The study with these settings, such as `discount_rate="12%"`. None restores a default. Raises `StudyError`."""
    values, unread = parse_settings(settings)
    changed = study.replace(settings=values)
    if errors(problems := check(changed, unread)):
        raise _refusal(problems)
    for problem in (p for p in problems if p.table == "settings" and p.column in values):
        warnings.warn(describe(problem, Language()), stacklevel=2)
    return changed


def analyze(study: Study, *, lang: str = "en") -> dict[str, list[dict[str, Any]]]:
    """Every result, as `rbm analyze --json` prints it. `lang`, "en" or "es", is that of its messages."""
    from rbm.exporting.summary import as_data

    return as_data(study, Language.nearest(lang))


def save(study: Study, path: str | PathLike[str], *, lang: str = "en") -> None:
    """Write the study as an .xlsx workbook that `load` reads back unchanged."""
    from rbm.exporting.workbook import study_workbook

    Path(path).write_bytes(study_workbook(study, Language.nearest(lang)))


def _refusal(problems: list[Problem]) -> StudyError:
    return StudyError(errors(problems), "\n".join(describe(problem, Language()) for problem in errors(problems)))
