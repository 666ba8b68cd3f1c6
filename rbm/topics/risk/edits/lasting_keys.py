"""What links and questionnaires know modes and experts by, whatever they are renamed to: their rows' ids."""

from rbm.study import ids
from rbm.study.declare import ID
from rbm.study.model import Study, step
from rbm.study.schema import TABLES
from rbm.study.text import fold

_KNOWN_BY = {
    "modes": (("code", "equipment", "item", "failure_mode"), ("equipment", "item", "failure_mode"), ("code",)),
    "experts": (("expert",),),
}


@step
def names(study: Study, table: str) -> dict[str, str]:
    """By id: the code of each of the "modes", or the name of each of the "experts"."""
    return dict(zip(study.table(table)[ID], study.table(table)[TABLES[table].key[0]], strict=True))


@step
def keys(study: Study, table: str) -> dict[str, str]:
    """By code, or by name."""
    return {name: key for key, name in names(study, table).items()}


def signature(study: Study, expert: str | None) -> str | None:
    """For a questionnaire: the expert's id, and a mark of the name that it was sent under."""
    key = keys(study, "experts").get(expert or "")
    return key and f"{key}-{ids.mark(fold(expert or ''), 4)}"


def signed_by(study: Study, signed: str, name: str) -> str:
    """Today's name of the expert on a returned questionnaire. Whoever typed their own name over it keeps that."""
    key, _, sent = signed.lower().partition("-")
    return names(study, "experts").get(key, name) if sent == ids.mark(fold(name), 4) else name


def restored(study: Study, earlier: Study) -> Study:
    """An earlier version that today's links still reach. One from before there were ids has made up its own."""
    new = {
        earlier.table(name)[ID][row]: study.table(name)[ID][today]
        for name, groups in _KNOWN_BY.items()
        for row, today in ids.pairs(groups, study.table(name), earlier.table(name)).items()
    }
    return earlier.replace(ids.renumbered(earlier.tables, new))
