"""What a review rule is made of."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from hashlib import sha256
from typing import Any, NamedTuple

from rbm.study.model import Study, step
from rbm.topics.risk.analysis.rescoring import Move


class Phrase(NamedTuple):
    """A sentence, or part of one, yet to be worded. A key with no dot is one of the rule's own.

    Its values, like all that a rule says, may be phrases, lists (joined with "and"), tuples (joined with spaces),
    `Money`, labels, text or numbers.
    """

    key: str
    values: Mapping[str, Any]


class Money(NamedTuple):
    amount: float


def say(key: str, /, **values: Any) -> Phrase:
    return Phrase(key, values)


class Spot(NamedTuple):
    """Where a finding is put right: these `columns` of the rows of a `table` that have the values of `row`.

    The settings are the table "settings", with no row. With no columns, it is the row as a whole.
    """

    table: str
    row: Mapping[str, str]
    columns: tuple[str, ...] = ()


def setting(name: str) -> Spot:
    return Spot("settings", {}, (name,))


class Finding(NamedTuple):
    """What a rule saw. `subject` is a key, and `name` stands for it on screen where it is not the user's own text.

    `facts` are those that make the problem what it is: an acceptance holds while they stay the same.
    `page`, one of the rule's `or_on`, is the one page that it belongs on and is fixed on.
    """

    subject: str
    seen: Any
    facts: Any
    spot: Spot
    name: Any = None
    page: str | None = None

    @property
    def fingerprint(self) -> str:
        """It starts with a letter, so that no spreadsheet takes it for a number."""
        return "f" + sha256(repr(_settled(self.facts)).encode()).hexdigest()[:10]


def _settled(facts: Any) -> Any:
    """The facts without what saving and opening may change: 420 and 420.0, or a float's last digits."""
    if isinstance(facts, list | tuple):
        return [_settled(fact) for fact in facts]
    return f"{facts:.6g}" if isinstance(facts, int | float) else facts


class Rule:
    """One check of the review. Its wording is the catalogue's section `rule.<id>`.

    `fix` is where to put a finding right, as "page" or "page/tab"; its sentence `do` says how.
    Findings show on that page and those of `touches`, unless they name a page of `or_on`.
    `change` gives, for all findings at once, what would change if each were put right; it runs only where that is
    shown. Without it, the rule's own sentence `change` is said. `remedy` is an edit that puts its findings right.
    """

    def __init__(
        self,
        id: str,
        fix: str,
        find: Callable[[Study], Iterable[Finding]],
        change: Callable[[Study, Sequence[Finding]], Iterable[Any]] | None = None,
        touches: Sequence[str] = (),
        or_on: Sequence[str] = (),
        remedy: Callable[[Study], Study] | None = None,
    ) -> None:
        self.remedy = remedy
        self.id, self.fix, self.pages, self.or_on = id, fix, (fix.partition("/")[0], *touches), or_on
        self.findings = step(lambda study: tuple(find(study)))

        def changes(study: Study) -> dict[str, Any]:
            found = self.findings(study)
            said = change(study, found) if change and found else [say("change")] * len(found)
            return dict(zip((finding.subject for finding in found), said, strict=True))

        self.changes = step(changes)


def of_mode(code: str, seen: Any, facts: Any, table: str, *columns: str) -> Finding:
    """A finding about a failure mode, put right in its row of that table.

    Like any value called `code` or `codes`, the mode is shown by name.
    """
    return Finding(code, seen, facts, Spot(table, {"code": code}, columns), say("review.mode", code=code))


def zone(key: str) -> Phrase:
    return say(f"review.zone.{key}")


def zone_moves(moves: Iterable[Move]) -> Phrase | tuple[Phrase, ...]:
    """Such as "MF01 and MF02 would go from non-critical to critical.", or that no zone would change."""
    codes: dict[tuple[str, str], list[str]] = {}
    for move in moves:
        codes.setdefault((move.before, move.after), []).append(move.code)
    said = (say("review.moves", codes=c, count=len(c), before=zone(a), after=zone(b)) for (a, b), c in codes.items())
    return tuple(said) or say("review.no_moves")
