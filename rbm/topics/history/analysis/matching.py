"""Orders tied to failure modes, by code or by keywords; keywords to suggest; and what no mode explains."""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rbm.methods import failure_rate
from rbm.methods.recurrence import YEAR_DAYS
from rbm.methods.repairable import Flags, Ints, sums
from rbm.study.model import Study, step
from rbm.study.table import Table
from rbm.study.text import caseless, fold
from rbm.topics.history.analysis import words
from rbm.topics.history.analysis.cleaning import Failures, log, merged, numbered
from rbm.topics.history.analysis.reliability import known

_OFFERED, _SAMPLED, _LEAST = 8, 20_000, 3
_NONE = np.zeros(0, np.int64)


class Tie(NamedTuple):
    """All that matching reads of a mode, so that other edits of the register do not match the orders again."""

    code: str
    equipment: str | None
    keywords: tuple[str, ...]


class Index(NamedTuple):
    """The rows in which each stem and each folded code stands."""

    stems: dict[str, Ints]
    codes: dict[str, Ints]


class ModeRecord(NamedTuple):
    """`years` add up over `machines`. Cost and downtime are the means of one failure."""

    code: str
    orders: int
    failures: int
    machines: int
    years: float
    cost: float | None
    downtime: float | None

    @property
    def per_year(self) -> float:
        return self.failures / self.years

    @property
    def interval(self) -> tuple[float, float]:
        return failure_rate.interval(self.failures, self.years)


class Offer(NamedTuple):
    """Keywords, the failure orders with no mode that they would take, and one of those."""

    keyword: str
    orders: int
    example: str
    code: str | None = None
    equipment: str | None = None


@step
def _index(study: Study) -> Index:
    table, stems, codes = study.table("work_orders"), dict[str, list[int]](), dict[str, list[int]]()
    texts: dict[tuple[str | None, str | None], set[str]] = {}
    for row, pair in enumerate(zip(table["description"], table["code"], strict=True)):
        if (found := texts.get(pair)) is None:
            found = set(map(words.stem, words.written(f"{pair[0] or ''} {pair[1] or ''}")))
            if len(texts) < _SAMPLED:
                texts[pair] = found
        for one in found:
            stems.setdefault(one, []).append(row)
        if pair[1]:
            codes.setdefault(caseless(pair[1]), []).append(row)
    return Index(*({key: np.array(rows) for key, rows in found.items()} for found in (stems, codes)))


def _rows_with(study: Study, keyword: str) -> Ints:
    lists = sorted((_index(study).stems.get(one, _NONE) for one in words.stems(keyword)), key=len)
    rows = lists[0] if lists else _NONE
    for other in lists[1:]:
        rows = rows[np.isin(rows, other, kind="table")] if len(rows) else rows
    return rows


@step
def _asset_names(study: Study) -> list[str]:
    listed = study.table("asset_list")
    names = {caseless(code): name for code, name in zip(listed["asset"], listed["name"], strict=True)}
    return [f" {fold(code or '')} | {fold(names.get(caseless(code or '')) or '')} " for code in log(study).assets]


@step
def scopes(study: Study, equipment: frozenset[str | None]) -> dict[str, Flags]:
    """For each equipment that the log knows, which assets it is: those so named, else those whose name holds it."""
    names, found = _asset_names(study), {}
    for one in filter(None, equipment):
        said = f" {fold(one)} "
        holding = [place for place, name in enumerate(names) if said in name] if said.strip() else []
        same = [place for place in holding if said in names[place].split("|")]
        codes = ((place, name.split("|")[0]) for place, name in enumerate(names))
        tagged = (place for place, code in codes if code in said and any(map(str.isdigit, code)) and len(code) > 4)
        if places := same or holding or list(tagged):
            found[one] = np.isin(np.arange(len(names)), places)
    return found


@step
def ties(study: Study) -> tuple[Tie, ...]:
    modes = study.table("modes")
    cells = zip(modes["code"], modes["equipment"], modes["keywords"], strict=True)
    coded = _coded(study) if study.has("work_orders") else ()
    return tuple(Tie(code, place, said or ()) for code, place, said in cells if said or caseless(code) in coded)


@step
def _coded(study: Study) -> frozenset[str]:
    return frozenset(caseless(code) for code in set(study.table("work_orders")["code"]) if code)


@step
def matched(study: Study, tied: tuple[Tie, ...]) -> Ints:
    """Each order's mode, by its place in `tied`, or −1. A planned order has one only if it changed the part.

    A code comes first, then a mode of that very machine, then the keyword with most words. A draw matches nothing.
    """
    found, size = log(study), len(study.table("work_orders"))
    mode, best = np.full(size, -1), np.zeros(size, int)
    if not tied:
        return mode
    index, within = _index(study), scopes(study, frozenset(tie.equipment for tie in tied))
    for place, tie in enumerate(tied):
        scope = within.get(tie.equipment or "")
        claims = [(index.codes.get(caseless(tie.code), _NONE), 10_000)]
        for keyword in tie.keywords:
            rows, strength = _rows_with(study, keyword), len(words.stems(keyword))
            claims.append((rows, strength) if scope is None else (rows[scope[found.asset[rows]]], 100 + strength))
        for rows, strength in claims:
            mode[rows[(best[rows] == strength) & (mode[rows] != place)]] = -1
            won = rows[best[rows] < strength]
            mode[won], best[won] = place, strength
    changed = np.array([text is None for text in study.table("work_orders")["description"]], bool) & (best == 10_000)
    for one in filter(words.says_changed, index.stems):
        changed[index.stems[one]] = True
    return np.where(found.corrective | (found.kept & changed), mode, -1)


@step
def mode_failures(study: Study, tied: tuple[Tie, ...]) -> Failures:
    """Grouped by mode × the number of assets + asset."""
    found, mode = log(study), matched(study, tied)
    rows = np.flatnonzero(found.corrective & (mode >= 0))
    return merged(study, rows, mode[rows] * len(found.assets) + found.asset[rows])


@step
def _records(study: Study, tied: tuple[Tie, ...]) -> dict[str, ModeRecord]:
    found, failed, size = log(study), mode_failures(study, tied), len(tied)
    mode, asset = np.divmod(failed.group, len(found.assets))
    rows = matched(study, tied)[found.corrective]
    orders, within = np.bincount(rows[rows >= 0], minlength=size), scopes(study, frozenset(t.equipment for t in tied))
    cost, downtime = (
        known(sums(mode, values, size) / np.maximum(np.bincount(mode[~np.isnan(values)], minlength=size), 1))
        for values in (failed.cost, failed.downtime)
    )
    records = {}
    for place, tie in enumerate(tied):
        own = asset[slice(*np.searchsorted(mode, [place, place + 1]))]
        machines = np.union1d(own, np.flatnonzero(within.get(tie.equipment or "", _NONE))).astype(int)
        if years := float((found.until - found.since)[machines].sum() / YEAR_DAYS):
            figures = int(orders[place]), len(own), len(machines), years, cost[place], downtime[place]
            records[tie.code] = ModeRecord(tie.code, *figures)
    return records


@step
def mode_records(study: Study) -> dict[str, ModeRecord]:
    """By code, for the modes that orders can be tied to."""
    return _records(study, ties(study)) if study.has("work_orders") and ties(study) and log(study).known else {}


@step
def unmatched(study: Study) -> Ints:
    """The rows of the failure orders that have no mode."""
    return np.flatnonzero(log(study).corrective & (matched(study, ties(study)) < 0))


def _text(study: Study, row: int) -> str:
    table = study.table("work_orders")
    return " ".join(filter(None, (table["description"][row], table["code"][row])))


@step
def suggestions(study: Study) -> list[Offer]:
    """For modes with no keywords: their part's name, with a word of the mode where the name alone is not enough."""
    modes, found = study.table("modes"), log(study)
    free, within = np.zeros(len(found.day), bool), scopes(study, frozenset(modes["equipment"]))
    free[unmatched(study)] = True

    def part(row: int) -> tuple[str | None, str]:
        place = modes["equipment"][row]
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
            hits = {keyword: (rows := _rows_with(study, keyword))[free[rows]] for keyword in keywords}
            hits = {k: rows[within[place][found.asset[rows]]] if place else rows for k, rows in hits.items()}
            if (best := max(hits, key=lambda k: len(hits[k]), default=None)) and len(hits[best]):
                offers.append(Offer(best, len(hits[best]), _text(study, hits[best][0]), mode["code"], place))
                break
    uses = Counter((offer.keyword, offer.equipment) for offer in offers)
    apart = (offer for offer in offers if uses[offer.keyword, offer.equipment] == 1)
    return sorted(apart, key=lambda offer: -offer.orders)


@step
def of_asset(study: Study, place: int) -> dict[str, int]:
    """By code, that asset's failures in each mode that is of it by its equipment; most first."""
    tied, size = ties(study), len(log(study).assets)
    within = scopes(study, frozenset(tie.equipment for tie in tied))
    mode, asset = np.divmod(mode_failures(study, tied).group, size)
    counts = Counter(tied[one] for one in mode[asset == place].tolist())
    return {tie.code: count for tie, count in counts.most_common() if tie.equipment in within}


@step
def commonest(study: Study, place: int | None = None) -> list[Offer]:
    """The words and pairs of words most shared by orders that have no mode, nor a suggested one.

    With a `place`, by that asset's orders that have no mode of its own.
    """
    found = log(study)
    pending = (Tie(offer.code or "", offer.equipment, (offer.keyword,)) for offer in suggestions(study))
    rows = np.intersect1d(unmatched(study), np.flatnonzero(matched(study, tuple(pending)) < 0))
    if place is not None:
        own = [index for index, tie in enumerate(ties(study)) if tie.code in of_asset(study, place)]
        rows = np.flatnonzero(found.corrective & (found.asset == place) & ~np.isin(matched(study, ties(study)), own))
    sample = Counter(_text(study, row) for row in rows[:: len(rows) // _SAMPLED + 1].tolist())
    machines = {words.stem(word) for name in _asset_names(study) for word in name.split()}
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
        every = _rows_with(study, spelt[key])
        hits = every[free[every]]
        if len(hits) >= max(_LEAST, counts[key] / 2) and len(offers) < _OFFERED:
            names = numbered(found.asset[hits].tolist())[0]
            equipment = found.assets[names[0]] if len(names) == 1 else None
            offers.append(Offer(spelt[key], len(hits), _text(study, hits[0]), equipment=equipment))
            free[hits] = False
    return sorted(offers, key=lambda offer: -offer.orders)


def without_text(study: Study) -> Study:
    """The study with the same results and nothing that was written in its orders: each has its mode's code instead."""
    if not study.has("work_orders"):
        return study
    table, tied = study.table("work_orders"), ties(study)
    codes = [None if place < 0 else tied[place].code for place in matched(study, tied).tolist()]
    # Rows of one order that differed only in their text must not become repeats, which are set aside.
    columns = [table[name] for name in table.names if name not in ("description", "code", "origin")]
    numbers, parents, seen = list(table["order"]), list(table["parent"]), set()
    for row in np.flatnonzero(log(study).kept).tolist() if len(set(numbers)) < len(numbers) else ():
        if numbers[row] and (cells := (*(column[row] for column in columns), codes[row])) in seen:
            numbers[row], parents[row] = None, parents[row] or numbers[row]
        elif numbers[row]:
            seen.add(cells)
    kept = {name: table[name] for name in table.names if name not in ("description", "origin")}
    return study.replace({"work_orders": Table({**kept, "code": codes, "order": numbers, "parent": parents})})
