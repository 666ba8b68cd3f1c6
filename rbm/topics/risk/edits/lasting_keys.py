"""Keys for modes and experts that last through renaming. Links and questionnaires know them by these.

They stand in tables that refer to the register and to the experts, and so follow whatever edits those.
"""

import hashlib
from itertools import count

from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import fold

_KEYED = {"modes": ("mode_keys", "code"), "experts": ("expert_keys", "expert")}
_WORDS = {"modes": ("equipment", "item", "failure_mode"), "experts": ()}


def mark(text: str, length: int = 10) -> str:
    """A short, fixed stand-in for a text."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:length]


@step
def names(study: Study, table: str) -> dict[str, str]:
    """By key: the code of each of the "modes", or the name of each of the "experts"."""
    keys = study.table(_KEYED[table][0])
    return dict(zip(keys["lasting_key"], keys["stands_for"], strict=True))


@step
def keys(study: Study, table: str) -> dict[str, str]:
    """By code, or by name."""
    return {name: key for key, name in names(study, table).items()}


def _with(study: Study, table: str, added: dict[str, str]) -> Study:
    own = study.table(name := _KEYED[table][0])
    rows = [{"lasting_key": key, "stands_for": stands_for} for key, stands_for in added.items()]
    return study.replace({name: own.with_rows(rows)}) if rows else study


def with_keys(study: Study) -> Study:
    """The study with a key for every mode and expert. The same study always gets the same keys."""
    answered = int(sum(study.table("answers_taken")["taken"]))  # So a deleted mode's answers pass to no namesake.
    for table, (_, column) in _KEYED.items():
        taken, keyed, added = names(study, table), keys(study, table), dict[str, str]()
        for row in study.table(table).rows:
            if row[column] not in keyed:
                words = [answered, *(row[name] for name in (column, *_WORDS[table]))]
                tried = (table[0] + mark(repr((words, number))) for number in count())
                added[next(key for key in tried if key not in taken and key not in added)] = row[column]
        study = _with(study, table, added)
    return study


def kept_up(study: Study) -> Study:
    """Once a study has keys, whatever is added to it gets one: a link may ask about all its modes."""
    return with_keys(study) if study.has("expert_keys") else study


def signature(study: Study, expert: str | None) -> str | None:
    """For a questionnaire: the expert's key, and a mark of the name that it was sent under."""
    key = keys(study, "experts").get(expert or "")
    return key and f"{key}-{mark(fold(expert or ''), 4)}"


def signed_by(study: Study, signed: str, name: str) -> str:
    """Today's name of the expert on a returned questionnaire. Whoever typed their own name over it keeps that."""
    key, _, sent = signed.lower().partition("-")
    return names(study, "experts").get(key, name) if sent == mark(fold(name), 4) else name


def carried(source: Study, target: Study) -> Study:
    """`target`, another version of the same study, with the keys that were made since or that undo would lose."""
    for table, (_, column) in _KEYED.items():
        lacking = {name: key for name, key in keys(source, table).items() if key not in names(target, table)}
        if lacking:
            pairs = _same(source.table(table), target.table(table), column, _WORDS[table]).items()
            keyed = keys(target, table)
            target = _with(target, table, {lacking[a]: b for a, b in pairs if a in lacking and b not in keyed})
    return target


def _same(one: Table, other: Table, column: str, words: tuple[str, ...]) -> dict[str, str]:
    """For a name in one table, that of the same thing in the other: by both name and words, by either, or by place."""
    pairs: dict[str, str] = {}
    for columns in ((column, *words), words, (column,)):
        sides = []
        for table, done in ((one, set(pairs)), (other, set(pairs.values()))):
            groups: dict[tuple[str, ...], list[str]] = {}
            for row in table.rows:
                if row[column] not in done:
                    told = tuple(row[c] if c == column else fold(row[c] or "") for c in columns)
                    groups.setdefault(told, []).append(row[column])
            sides.append({told: found[0] for told, found in groups.items() if len(found) == 1 and any(told)})
        pairs |= {name: sides[1][told] for told, name in sides[0].items() if told in sides[1]}
    if not words and len(one) == len(other):  # A person who was renamed stays in their row.
        taken = set(pairs.values())
        pairs |= {a: b for a, b in zip(one[column], other[column], strict=True) if a not in pairs and b not in taken}
    return pairs
