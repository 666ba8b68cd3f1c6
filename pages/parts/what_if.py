"""What-if values: settings tried without editing the study.

They live in the address under the settings' names, so they survive a page switch, travel in a link, and work where
the study is read-only.
"""

import re
from collections.abc import Mapping
from typing import Any

from pages.parts import state
from rbm.study.checks import check
from rbm.study.edits import parse_settings
from rbm.study.model import Study, step
from rbm.study.problems import Problem, errors
from rbm.study.tables.costs.settings import WHAT_IF

COLUMNS = {column.name: column for column in WHAT_IF}


def _read(study: Study) -> tuple[dict[str, Any], list[Problem]]:
    """The address's sound values that differ from the study's own, and why any others are ignored."""
    return _parsed(study, {name: text for name, text in state.address().items() if name in COLUMNS})


@step
def _parsed(study: Study, written: Mapping[str, str]) -> tuple[dict[str, Any], list[Problem]]:
    given, ignored = parse_settings(written)
    tried = {name: value for name, value in given.items() if value not in (None, study.setting(name))}
    if tried and (refused := errors(check(study.replace(settings=tried)))):
        return {}, ignored + refused
    return tried, ignored


def values() -> dict[str, Any]:
    """The what-if values in force for the open study, by setting."""
    return dict(_read(state.study())[0])


def ignored() -> list[Problem]:
    """What is wrong with the values in the address that are not in force."""
    return _read(state.study())[1]


def applied(study: Study) -> Study:
    """The study with the what-if values in place of its own."""
    tried = _read(study)[0]
    return study.replace(settings=tried) if tried else study


def set_values(new: Mapping[str, Any]) -> list[Problem]:
    """Make these the what-if values, all of them; or give the reasons why not. None stands for the study's own."""
    study = state.study()
    tried = {name: value for name, value in new.items() if value not in (None, study.setting(name))}
    if not (refused := errors(check(study.replace(settings=tried)))):
        address = state.address()
        for name in COLUMNS:
            address.pop(name, None)
        address.update({name: _written(name, value) for name, value in tried.items()})
    return refused


def _written(name: str, value: Any) -> str:
    """The same in either language, and never to be read two ways as 1.125 could be."""
    cell = COLUMNS[name].kind.cell(value, "en")
    text = cell if isinstance(cell, str) else f"{cell:.15g}"
    return f"{text}0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text
