"""A sheet's table as each kind that it could be, and the kind that explains most of it."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace

from rbm.importing import criticality, declared, lists, plans
from rbm.importing.formats.sheet import Sheet, letters
from rbm.importing.grades import RATINGS
from rbm.importing.layout import IGNORE, NAMED, Clues, Header, Layout, corrected, few
from rbm.importing.matching import assigning, logs, worksheets
from rbm.importing.matching import header as headers
from rbm.importing.matching.assigning import Claim, Found
from rbm.importing.matching.fields import DECLARED, KINDS, LISTED, UNUSED, Kind
from rbm.importing.matching.headings import claims, says
from rbm.importing.matching.profiles import DOUBTED, profile
from rbm.study.problems import Problem
from rbm.study.text import fold
from rbm.topics.risk.tables.surveys import SURVEY_NAMES

_WIDEST = 400
_ENOUGH, _PLENTY = 3, 7  # Weights: that which a kind needs, and that which tells it among any number of other columns.
_TITLE = 1.5  # What a sheet's name or title adds.
_CLOSE = 0.9  # Another kind with this share of the best one's weight makes it a guess.
_SETTLE: Mapping[str, Callable[[Header, Found], dict[int, str]]] = {
    "modes": worksheets.settle,
    "work_orders": logs.settle,
    "plan": plans.settle,
    "machines": lists.settle_machines,
    "readings": lists.settle_readings,
    "criticality": criticality.settle,
}
_BY_NAME_ONLY = (*LISTED, "actions", *SURVEY_NAMES)


def as_kind(kind: Kind, header: Header, clues: Clues) -> Layout:
    """The table as that kind, with the user's roles, and a guess at each role that matters and has no column."""
    if kind.declared:
        return declared.layout(kind, header, clues)
    given, columns = clues.correction.roles, [column for block in header.blocks for column in block][:_WIDEST]
    offers = assigning.without_legends(header, {c: assigning.column_claims(header, c, kind, clues) for c in columns})
    found = assigning.solve(offers)
    roles = _SETTLE[kind.name](header, found) if kind.name in _SETTLE else assigning.roles_of(found, kind)
    known = {column for column, role in roles.items() if role == IGNORE}
    fields = {c: found[c].field.name if c in found else role for c, role in roles.items() if given.get(c, role) == role}
    fields = {column: name for column, name in fields.items() if name in kind.fields}
    layout = Layout(header, kind.name, corrected(header, roles, given, kind.repeatable), fields=fields)
    layout = worksheets.finish(layout, found, given) if kind.name == "modes" else layout
    free = [column for column in layout.ignored if column in offers and column not in (*given, *known)]
    roles = {**layout.roles, **(guessed := assigning.guesses(header, kind, layout.roles, free))}
    doubted = {c for c in layout.roles if c in found and c not in given and found[c].fit == DOUBTED}
    for column in layout.columns_of("downtime_hours") if not given else ():  # Of several, none plainly so.
        rivals = (one for c in free for one in offers[c] if one.field is found[column].field)
        doubted |= {column} if found[column].score < 0.9 and any(rivals) else set()
    fits = {c: found[c].fit if c in found else 1 if header.sample(c) else 0.5 for c in fields}
    fits |= dict.fromkeys(layout.columns_of(plans.CALENDAR)[8:], 0)  # Fifty weeks say no more than eight.
    return replace(
        layout,
        roles=roles,
        guessed=frozenset({*(column for column, role in guessed.items() if role in kind.matters), *doubted}),
        lacking=tuple(group[0] for group in kind.wants if set(group).isdisjoint(roles.values())),
        weight=sum(kind.fields[name].weight * fits[c] for c, name in fields.items()) + len(guessed) / 2,
        explained=len(roles) + len(known) / 2,
        doubts=(*layout.doubts, *_rival_intervals(layout, offers, given)),
    )


def _rival_intervals(layout: Layout, offers: Mapping[int, list[Claim]], given: Collection[int]) -> Iterator[Problem]:
    """Only one column is the tasks' interval, and the user should know which."""
    timed = [c for c in layout.ignored if any(one.field.role == "every" for one in offers.get(c, ()))]
    columns = few(f"{letters(c)} ({layout.header.heading(c)[:40]})" for c in timed if c not in given)
    for used in (column for column in layout.columns_of("every") if columns and column not in given):
        yield layout.sheet.problem("rival_intervals", layout.header.bottom, used, True, columns=columns)


def told(sheet: Sheet, clues: Clues, name: str | None = None) -> Layout | None:
    """The sheet as the kind that the user says, or as that one."""
    kind = KINDS[name or clues.correction.shape or ""]
    if kind.declared and kind.spec:
        layout = declared.find(kind.spec, sheet, clues.correction)
    else:
        header = headers.find(sheet, clues.correction, kind)
        layout = as_kind(kind, header, clues) if header else None
    if not (layout and clues.title and clues.title is kind.spec):
        return layout
    plain = layout.columns_of("code") and not layout.columns_of("rpn", "action")
    return replace(
        layout, reason=NAMED if kind.name != "modes" or clues.correction.shape or plain else "named_worksheet"
    )


def _has_needs(layout: Layout, guessed: Collection[int] = ()) -> bool:
    """Whether it has all that its kind needs, without counting those columns."""
    return all(set(layout.columns_of(*group)).difference(guessed) for group in KINDS[layout.shape].needs)


def _convinces(layout: Layout, titled: bool) -> bool | None:
    """Whether the columns are evidence enough for the kind. None where they are not even worth a guess."""
    kind, named = KINDS[layout.shape], [name for c, name in layout.fields.items() if c not in layout.guessed]
    if not _has_needs(layout):
        return None
    if kind.declared or kind.name == "criticality":
        return declared.convinces(layout) if kind.declared else criticality.convinces(layout, titled)
    telling = any(kind.fields[name].weight >= 2 and kind.fields[name].role != "date" for name in named)
    full = layout.weight >= _PLENTY or 2 * len(named) >= len(layout.roles) + len(layout.ignored)
    if kind.name in UNUSED:
        return (full and layout.weight >= _ENOUGH) or None
    if kind.name == "modes":
        return worksheets.convinces(layout) or (
            False if telling and len(layout.roles) > 1 and not layout.guessed else None
        )
    if kind.name == "cost_items":
        return full and any(len(layout.columns_of(*pair)) == 2 for pair in (("quantity", "price"), ("option", "total")))
    if len(layout.roles) < 2:  # A bare list of tasks counts under a title that says how often.
        return (kind.name == "plan" and not layout.guessed and bool(plans.titled(layout))) or None
    repeats = kind.name == "machines" and profile(layout.header, layout.columns_of("machine")[0]).variety <= 0.7
    if repeats or layout.weight < _ENOUGH or not (telling or (full and (not layout.lacking or kind.name == "plan"))):
        return None
    placed = layout.guessed.isdisjoint(layout.columns_of(*(role for group in kind.wants for role in group)))
    return full and (layout.weight >= _PLENTY or ((telling or placed) and _has_needs(layout, layout.guessed)))


def _offers(sheet: Sheet, clues: Clues) -> Iterator[Layout]:
    if (header := headers.find(sheet, clues.correction)) is None:
        return
    claimed = Counter(
        kind for parts in header.parts[:_WIDEST] for text in {*parts, " ".join(parts)} for kind in claims(text)
    )
    ours = (kind for kind in DECLARED.values() if kind.name not in _BY_NAME_ONLY and claimed[kind] > 1)
    for kind in (*ours, *LISTED.values()):
        layout, titled = as_kind(kind, header, clues), any(says(title, kind.titles) for title in header.titles)
        keys = layout.columns_of("machine") if kind.name == "machines" else []
        keyed = any(profile(header, column).among(clues.machines) >= 0.5 for column in keys)
        layout = replace(layout, weight=layout.weight + _TITLE * (titled + keyed))
        stocked = kind.name == "cost_items" and any(says(title, "stock, spare") for title in header.titles)
        if not stocked and (sure := _convinces(layout, titled)) is not None:
            yield replace(layout, reason="headings" if sure else "few_headings")
        elif kind.name == "modes" and (guess := worksheets.bare(layout)):
            yield guess


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    """The table that it is named after, if it has that table's columns; else the kind that explains most of it."""
    title = clues.title.name if clues.title and clues.title.name not in SURVEY_NAMES else None
    named = told(sheet, clues, title) if title else None
    fits = named is not None and _is_as_named(named)
    if named and fits and not (named.ignored and title in (*LISTED, "actions")):
        return named
    best, rival, *_ = [*sorted(_offers(sheet, clues), key=_merit, reverse=True), None, None]
    if best and title and KINDS[best.shape].spec is clues.title:
        better = named and fits and len(named.roles) >= len(best.roles)
        return named if better else best if title == "modes" else replace(best, reason=NAMED)
    by_name = named and clues.own_title and (sheet.name is None or len(named.roles) > 1)
    if named and (fits or by_name) and not (best and best.sure):
        return named if fits else replace(named, reason="name_only")  # To be refused for the columns that it lacks.
    if best and rival and rival.sure and {best.shape, rival.shape} <= {*LISTED} and best.shape not in UNUSED:
        return replace(best, reason="few_headings") if _merit(rival) > _CLOSE * _merit(best) else best
    return best


def _merit(layout: Layout) -> float:
    """Rated failure modes tell more than anything beside them. Of equals, the kind that is refused wins."""
    doubt = (1 if layout.sure else 0.8) * (1 if _has_needs(layout, layout.guessed) else 0.7)
    doubt *= 0.8 if "asset" in layout.lacking else 1
    rated = 1.5 if worksheets.names_its_modes(layout) and len(layout.columns_of(*RATINGS)) > 1 else 1
    return layout.weight * doubt * rated + 0.01 * (layout.shape in UNUSED)


def _is_as_named(layout: Layout) -> bool:
    if layout.shape == "modes":
        return not set(layout.columns_of("code", "failure_mode", "deviation")) <= layout.guessed
    if layout.shape == "hazop":  # Ours has the register's codes; anyone else's is a worksheet with its own modes.
        worksheet, code = told(layout.sheet, Clues(), "modes"), layout.column_of("code")
        rated = worksheet is not None and bool(worksheet.columns_of("severity", "frequency", "detection", "action"))
        return code is not None and fold(layout.header.heading(code)) in ("code", "codigo") and not rated
    enough = 2 * len(set(layout.roles.values())) > len(layout.ignored) or not KINDS[layout.shape].declared
    return _has_needs(layout) and enough and len(layout.roles) > (layout.shape == "work_orders")
