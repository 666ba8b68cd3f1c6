"""The machines that each failure mode holds for."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from rbm.study.model import Study, step
from rbm.study.text import fold
from rbm.topics.fleet.lookups import Machine, fleet, in_service


class Scope(NamedTuple):
    """The listed machines that a row holds for: `ever`, and `now`. With none, it is about one unlisted machine.

    It is `shared` where it names a family, and not one machine.
    """

    ever: tuple[Machine, ...] = ()
    now: tuple[Machine, ...] = ()
    shared: bool = False

    @property
    def size(self) -> int:
        return len(self.now) if self.ever else 1


UNLISTED = Scope()


def without_those_that_differ(scopes: Sequence[Scope], words: Sequence[Hashable]) -> list[Scope]:
    """A machine that has a row of its own with the same words is no longer under its family's."""
    own: dict[Hashable, set[str]] = {}
    for scope, said in zip(scopes, words, strict=True):
        if scope.ever and not scope.shared and said:
            own.setdefault(said, set()).add(scope.ever[0].id)

    def rest(scope: Scope, apart: set[str]) -> Scope:
        ever, now = (tuple(one for one in machines if one.id not in apart) for machines in scope[:2])
        return Scope(ever or scope.ever, now, True)

    return [rest(s, own[said]) if s.shared and said in own else s for s, said in zip(scopes, words, strict=True)]


@step
def scopes_of(
    study: Study, names: frozenset[tuple[str | None, str | None]]
) -> dict[tuple[str | None, str | None], Scope]:
    """By (family, equipment)."""
    known = fleet(study)
    named = ((pair, known.named(*pair)) for pair in names)
    return {pair: Scope(ever, in_service(study, ever), bool(ever) and not known.one(pair[1])) for pair, ever in named}


@step
def mode_scopes(study: Study) -> dict[str, Scope]:
    """By code, for the modes that name listed machines."""
    if not study.has("machines"):
        return {}
    modes = study.table("modes")
    pairs = list(zip(modes["family"], modes["equipment"], strict=True))
    known = scopes_of(study, frozenset(pairs))
    said = zip(modes["item"], modes["part"], modes["failure_mode"], strict=True)
    words = [tuple(fold(text or "") for text in texts) if texts[-1] else None for texts in said]
    scopes = without_those_that_differ([known[pair] for pair in pairs], words)
    return {code: scope for code, scope in zip(modes["code"], scopes, strict=True) if scope.ever}


def scope_of(study: Study, code: str | None) -> Scope:
    return mode_scopes(study).get(code or "", UNLISTED)


@step
def _whole_scopes(study: Study) -> dict[str, Scope]:
    modes = study.table("modes")
    pairs = list(zip(modes["family"], modes["equipment"], strict=True)) if study.has("machines") else []
    known = scopes_of(study, frozenset(pairs))
    return {code: known[pair] for code, pair in zip(modes["code"], pairs, strict=False)}


def whole_scope(study: Study, code: str | None) -> Scope:
    """With the machines that have that mode in a row of their own. What guards against it still holds for them."""
    return _whole_scopes(study).get(code or "", UNLISTED)
