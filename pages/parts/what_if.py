"""What-if values: inputs tried without editing the study.

They live in the address under their keys, so they survive a page switch, travel in a link, and work where the study
is read-only.
"""

from collections.abc import Mapping

from pages.parts import state
from rbm.present.language import Language
from rbm.study.checks import check
from rbm.study.model import Study, step
from rbm.study.problems import Problem, errors
from rbm.topics.costs import edits as what_if
from rbm.topics.costs.present import what_if as wording


def _differing(study: Study, given: what_if.Values) -> dict[str, object]:
    return {key: value for key, value in given.items() if value not in (None, what_if.inputs(study)[key].value)}


def _read(study: Study) -> tuple[dict[str, object], list[Problem]]:
    """The address's sound values that differ from the study's own, and why any others are ignored."""
    return _parsed(study, {name: text for name, text in state.address().items() if what_if.is_key(name)})


@step
def _parsed(study: Study, written: Mapping[str, str]) -> tuple[dict[str, object], list[Problem]]:
    given, ignored = what_if.parsed(study, written)
    tried = _differing(study, given)
    if tried and (refused := errors(check(what_if.applied(study, tried)))):
        return {}, ignored + refused
    return tried, ignored


def values() -> dict[str, object]:
    """The what-if values in force for the open study, by key."""
    return dict(_read(state.study())[0])


def words(t: Language) -> str:
    """Those values in a line; empty if there are none."""
    return wording.values_text(state.study(), values(), t)


def notice(t: Language) -> str:
    """What a report says of them; empty if there are none."""
    return wording.notice(state.study(), values(), t)


def ignored() -> list[Problem]:
    """What is wrong with the values in the address that are not in force."""
    return _read(state.study())[1]


def applied(study: Study) -> Study:
    """The study with the what-if values in place of its own."""
    return what_if.applied(study, _read(study)[0])


def set_values(new: what_if.Values) -> list[Problem]:
    """Make these the what-if values, all of them; or give the reasons why not. None stands for the study's own."""
    study = state.study()
    tried = _differing(study, new)
    if not (refused := errors(check(what_if.applied(study, tried)))):
        address, known = state.address(), what_if.inputs(study)
        for name in list(filter(what_if.is_key, address)):
            del address[name]
        address.update({key: what_if.written(known[key], value) for key, value in tried.items()})
    return refused
