"""Keywords to suggest for the modes, and modes to suggest for the orders that none explains."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rbm.study import edits
from rbm.study.model import Study, step
from rbm.study.text import fold, short
from rbm.topics.fleet.lookups import fleet
from rbm.topics.history.analysis import words
from rbm.topics.history.analysis.cleaning import log
from rbm.topics.history.analysis.matching import asset_names, every_tie, matched, rows_with, scopes, unmatched

_OFFERED, _LEAST = 8, 3
_SAMPLED = 20_000
_NEGATION = r"(?:no|not|n[aã]o|sin|sem|se|does|will|won.t|doesn.t|can.?n?o?t|fails? to|falta de)"


class Offer(NamedTuple):
    """Keywords, the failure orders with no mode that they would take, and one of those."""

    keyword: str
    orders: int
    example: str
    code: str | None = None
    equipment: str | None = None


def _text(study: Study, row: int) -> str:
    table = study.table("work_orders")
    return " ".join(filter(None, (table["description"][row], table["code"][row])))


@step
def suggestions(study: Study) -> list[Offer]:
    """For modes with no keywords: their part's name, with a word of the mode where the name alone is not enough."""
    modes, found = study.table("modes"), log(study)
    free, every = np.zeros(len(found.day), bool), every_tie(study)
    places = [tie.equipment or family for tie, family in zip(every, modes["family"], strict=True)]
    within = {
        place: scope for place, scope in zip(places, scopes(study, every), strict=True) if place and scope is not None
    }
    free[unmatched(study)] = True

    def part(row: int) -> tuple[str | None, str]:
        place = places[row]
        return place if place in within else None, (modes["part"][row] or modes["item"][row] or "").lower()

    sharing, offers = Counter(map(part, range(len(modes)))), []
    said = Counter(
        (part(row)[0], one) for row, text in enumerate(modes["failure_mode"]) for one in words.stems(text or "")
    )
    for row, mode in enumerate(modes.rows):
        if mode["keywords"]:
            continue
        place, name = part(row)
        named, own = (
            [w for w in words.written(text or "") if words.tells(words.stem(w))][:6]
            for text in (name, mode["failure_mode"])
        )
        if named and sharing[place, name] == 1:
            tried = [[" ".join(named)], named, [w for w in own if place and said[place, words.stem(w)] == 1]]
        else:
            pairs = [f"{a} {b}" for a in named for b in own if a != b] or [f"{a} {b}" for a, b in pairwise(own)]
            tried = [pairs, own if not named and len(own) == 1 else []]
        for keywords in tried:
            hits = {keyword: (rows := rows_with(study, keyword))[free[rows]] for keyword in keywords}
            hits = {k: rows[within[place][found.asset[rows]]] if place else rows for k, rows in hits.items()}
            if (best := max(hits, key=lambda k: len(hits[k]), default=None)) and len(hits[best]):
                offers.append(Offer(best, len(hits[best]), _text(study, hits[best][0]), mode["code"], place))
                break
    uses = Counter((offer.keyword, offer.equipment) for offer in offers)
    apart = (offer for offer in offers if uses[offer.keyword, offer.equipment] == 1)
    return sorted(apart, key=lambda offer: -offer.orders)


def _equipment(study: Study, assets: list[str | None]) -> str | None:
    """What happened on a family's machines can happen on all of them. Those that have no family do not tell."""
    families = {one.family for name in assets if (one := fleet(study).one(name)) and one.family}
    return next(iter(families)) if len(families) == 1 else assets[0] if len(assets) == 1 else None


@step
def commonest(study: Study, place: int | None = None) -> list[Offer]:
    """The words and pairs of words most shared by orders that have no mode, nor a suggested one.

    With a `place`, by that asset's orders alone. Words that a mode of those machines already has are not offered.
    """
    found, every = log(study), every_tie(study)
    by_code = {tie.code: tie for tie in every}
    pending = (by_code[offer.code or ""]._replace(keywords=(offer.keyword,)) for offer in suggestions(study))
    rows = np.intersect1d(unmatched(study), np.flatnonzero(matched(study, tuple(pending)) < 0))
    rows = rows if place is None else rows[found.asset[rows] == place]
    texts = (
        (*(mode["keywords"] or ()), mode["item"], mode["part"], mode["failure_mode"])
        for mode in study.table("modes").rows
    )
    existing = list(zip((words.stems(" ".join(filter(None, one))) for one in texts), scopes(study, every), strict=True))
    sample = Counter(_text(study, row) for row in rows[:: len(rows) // _SAMPLED + 1].tolist())
    machines = {words.stem(word) for name in asset_names(study) for word in name.split()}
    phrases, spelt = {}, dict[tuple[str, ...], str]()
    for text in sample:
        told = [word for word in words.written(text) if words.tells(words.stem(word))][:12]
        said = {tuple(sorted(map(words.stem, one))): " ".join(one) for one in (*zip(told), *pairwise(told))}
        phrases[text] = [key for key in said if not machines.issuperset(key)]
        spelt.update({key: said[key] for key in said.keys() - spelt.keys()})
    counts = Counter[tuple[str, ...]]()
    for text, times in sample.items():
        counts.update(dict.fromkeys(phrases[text], times))
    free, offers = np.zeros(len(found.day), bool), list[Offer]()
    free[rows] = True
    # A pair that holds most of a word's orders says more than the word.
    for key in sorted(counts, key=lambda key: -counts[key] * len(key))[: 25 * _OFFERED]:
        having = rows_with(study, spelt[key])
        hits = having[free[having]]
        if any(said.issuperset(key) and (scope is None or scope[found.asset[hits]].any()) for said, scope in existing):
            continue
        if len(hits) >= max(_LEAST, counts[key] / 2) and len(offers) < _OFFERED:
            equipment = _equipment(study, [found.assets[one] for one in np.unique(found.asset[hits]).tolist()])
            offers.append(Offer(spelt[key], len(hits), _text(study, hits[0]), equipment=equipment))
            free[hits] = False
    return sorted(offers, key=lambda offer: -offer.orders)


def with_keywords(study: Study, offers: Sequence[Offer]) -> Study:
    modes, new = study.table("modes"), {offer.code: (offer.keyword,) for offer in offers}
    keywords = [new.get(code, own) for code, own in zip(modes["code"], modes["keywords"], strict=True)]
    return study.replace({"modes": modes.with_columns({"keywords": keywords})})


def _mode_name(offer: Offer) -> str:
    """The keywords as an order wrote them, so that "does not start" keeps its "not"."""
    span = r"\b.{0,20}?\b".join(map(re.escape, offer.keyword.split()))
    found = re.search(rf"\b(?:{_NEGATION}\s+)*{span}\w*", offer.example, re.IGNORECASE)
    return found[0].capitalize() if found else short(offer.example, 60)


def with_new_mode(study: Study, offer: Offer) -> Study:
    """The study with a mode for those orders, under a code that nothing has had."""
    used = {
        fold(code)
        for name in ("modes", "history", "lives", "work_orders")
        for code in set(study.table(name)["code"])
        if code
    }
    code = next(code for number in range(1, len(used) + 2) if fold(code := f"H{number:02}") not in used)
    cells = {"equipment": offer.equipment, "failure_mode": _mode_name(offer), "keywords": (offer.keyword,)}
    return edits.with_row(study, "modes", {"code": code}, cells)
