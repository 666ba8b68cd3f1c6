"""A sheet's table as each kind that it could be, and the kind that explains most of it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from rbm.importing import criticality, declared, plans
from rbm.importing.formats.sheet import Sheet, letters
from rbm.importing.layout import IGNORE, NAMED, Clues, Correction, Header, Layout, corrected, few, sheet_names
from rbm.importing.matching import assigning, logs, worksheets
from rbm.importing.matching import header as headers
from rbm.importing.matching.assigning import Found
from rbm.importing.matching.fields import DECLARED, KINDS, LISTED, UNUSED, Kind
from rbm.importing.matching.headings import claims, says, terms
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
    "criticality": criticality.settle,
}
_BY_NAME_ONLY = ("actions", *SURVEY_NAMES)


def as_kind(kind: Kind, header: Header, clues: Clues) -> Layout:
    """The table as that kind, with the user's roles, and a guess at each role that matters and has no column."""
    if kind.declared:
        return declared.layout(kind, header, clues)
    given, columns = clues.correction.roles, [column for block in header.blocks for column in block][:_WIDEST]
    offers = assigning.without_legends(header, {c: assigning.column_claims(header, c, kind, clues) for c in columns})
    found = assigning.solve(offers)
    roles = _SETTLE[kind.name](header, found) if kind.name in _SETTLE else assigning.roles_of(found, kind)
    known = {column for column, role in roles.items() if role == IGNORE}
    fields = {
        column: claim.field.name for column, claim in found.items() if given.get(column) in (None, roles.get(column))
    }
    fields = {column: role for column, role in roles.items() if role in kind.fields and column not in given} | fields
    layout = Layout(header, kind.name, corrected(header, roles, given, kind.repeatable), fields=fields)
    layout = worksheets.finish(layout, found, given) if kind.name == "modes" else layout
    free = [column for column in layout.ignored if column in offers and column not in (*given, *known)]
    guessed = assigning.guesses(header, kind, layout.roles, free)
    doubted = {c for c in layout.roles if c in found and c not in given and found[c].fit == DOUBTED}
    roles = {**layout.roles, **guessed}
    weights = {
        c: one.weight for c in (*layout.roles, *known) if (one := kind.fields.get(fields.get(c) or roles.get(c, "")))
    }
    return replace(
        layout,
        roles=roles,
        guessed=frozenset({*guessed, *doubted}),
        lacking=tuple(group[0] for group in kind.wants if set(group).isdisjoint(roles.values())),
        weight=sum(
            weight * (found[c].fit if c in found else 1 if header.sample(c) else 0.5) for c, weight in weights.items()
        )
        + len(guessed) / 2,
        explained=len(roles) + len(known) / 2,
        doubts=(*layout.doubts, *_rival_intervals(layout, offers, given)),
    )


def _rival_intervals(
    layout: Layout, offers: Mapping[int, list[assigning.Claim]], given: Mapping[int, str]
) -> Iterator[Problem]:
    """Only one column is the tasks' interval, and the user should know which."""
    used, header = layout.column_of("every"), layout.header
    others = [
        c for c in layout.ignored if c not in given and any(one.field.role == "every" for one in offers.get(c, ()))
    ]
    if used is not None and used not in given and others:
        columns = few(f"{letters(column)} ({header.heading(column)[:40]})" for column in others)
        yield layout.sheet.problem("rival_intervals", header.bottom, used, True, columns=columns)


def told(sheet: Sheet, clues: Clues, name: str | None = None) -> Layout | None:
    """The sheet as the kind that the user says, or as that one."""
    kind = KINDS[name or clues.correction.shape or ""]
    if kind.declared and kind.spec:
        layout = declared.find(kind.spec, sheet, clues.correction)
    else:
        header = headers.find(sheet, clues.correction, kind)
        layout = as_kind(kind, header, clues) if header else None
    return (
        replace(layout, reason=_named(layout, clues)) if layout and clues.title and clues.title is kind.spec else layout
    )


def _named(layout: Layout, clues: Clues) -> str:
    """The reason of a sheet that is named after the table which it is read as."""
    roles = set(layout.roles.values())
    own = layout.shape != "modes" or clues.correction.shape or ("code" in roles and not roles & {"rpn", "action"})
    return NAMED if own else "named_worksheet"


def _has_needs(layout: Layout) -> bool:
    return all(layout.columns_of(*group) for group in KINDS[layout.shape].needs)


def _convinces(layout: Layout, titled: bool) -> bool | None:
    """Whether the columns are evidence enough for the kind. None where they are not even worth a guess."""
    kind, named = KINDS[layout.shape], [column for column in layout.fields if column not in layout.guessed]
    if not _has_needs(layout):
        return None
    if kind.declared:
        return declared.convinces(layout)
    if kind.name == "criticality":
        return criticality.convinces(layout, titled)
    fields = [kind.fields[layout.fields[column]] for column in named]
    telling = any(one.weight >= 2 and one.role != "date" for one in fields)
    full = layout.weight >= _PLENTY or 2 * len(named) >= len(layout.roles) + len(layout.ignored)
    if kind.name in UNUSED:
        return (full and layout.weight >= _ENOUGH) or None
    if kind.name == "modes":
        return worksheets.convinces(layout) or (
            False if telling and len(layout.roles) - len(layout.guessed) > 1 else None
        )
    repeats = kind.name == "machines" and profile(layout.header, layout.columns_of("machine")[0]).variety <= 0.7
    if repeats or len(layout.roles) < 2 or layout.weight < _ENOUGH or not (telling or (full and not layout.lacking)):
        return None
    return full and (layout.weight >= _PLENTY or not layout.guessed or (telling and not _guesses_a_need(layout)))


def _guesses_a_need(layout: Layout) -> bool:
    return any(set(layout.columns_of(*group)) <= layout.guessed for group in KINDS[layout.shape].needs)


def _offers(sheet: Sheet, clues: Clues) -> Iterator[Layout]:
    if (header := headers.find(sheet, clues.correction)) is None:
        return
    titles = [*sheet_names(sheet), *(sheet.text(row, c) for row in range(header.top) for c in sheet.filled(row)[:3])]
    claimed = [kind for column in range(min(sheet.width, _WIDEST)) for kind in claims(header.heading(column))]
    ours = [
        k
        for k in DECLARED.values()
        if k.name not in (*LISTED, *_BY_NAME_ONLY) and (claimed.count(k) > 1 or header.top < header.bottom)
    ]
    for kind in (*ours, *LISTED.values()):
        layout, titled = as_kind(kind, header, clues), any(says(title, kind.titles) for title in titles)
        keyed = kind.name == "machines" and any(
            profile(header, c).among(clues.machines) >= 0.5 for c in layout.columns_of("machine")
        )
        layout = replace(layout, weight=layout.weight + _TITLE * (titled + keyed))
        if (sure := _convinces(layout, titled)) is not None:
            yield replace(layout, reason="headings" if sure else "few_headings")
        elif kind.name == "modes" and (guess := _bare_worksheet(layout)):
            yield guess


def _bare_worksheet(layout: Layout) -> Layout | None:
    """A list of failure modes and no more; or texts with ranks that multiply to another column, under any headings."""
    header, ratings = layout.header, worksheets.by_values(layout)
    if (
        worksheets.names_its_modes(layout)
        and isinstance(header.sheet.cell(header.bottom + 1, layout.columns_of("failure_mode")[0]), str)
        and len(terms(header.heading(layout.columns_of("failure_mode")[0]))) < 4
        and says(header.heading(layout.columns_of("failure_mode")[0]), "failure mode")
    ):
        return replace(layout, reason="bare_list")
    if (
        len(ratings) > 2
        and layout.columns_of("failure_mode")
        and not any(says(header.heading(c), "price, cost, quantity") for c in ratings)
    ):
        return replace(
            layout, roles={**layout.roles, **ratings}, guessed=layout.guessed | set(ratings), reason="values"
        )
    return None


def recognise(sheet: Sheet, clues: Clues) -> Layout | None:
    """The table that it is named after, if it has that table's columns; else the kind that explains most of it."""
    title = clues.title.name if clues.title and clues.title.name not in SURVEY_NAMES else None
    named = told(sheet, clues, title) if title else None
    fits = named is not None and _is_as_named(named)
    if named and fits and (not named.ignored or title not in ("actions", "machines", "work_orders", "readings")):
        return named
    best, *others = [*sorted(_offers(sheet, clues), key=_merit, reverse=True), None]
    if best and title and title != "modes" and KINDS[best.shape].spec is clues.title:
        return named if named and fits and len(named.roles) >= len(best.roles) else replace(best, reason=NAMED)
    if (
        named
        and not (best and best.sure)
        and (fits or (clues.own_title and (sheet.name is None or len(named.roles) > 1)))
    ):
        return (
            named if fits else replace(named, reason="name_only")
        )  # It will be refused for the columns that it lacks.
    rival = others[0] if others else None
    close = (
        best
        and rival
        and rival.sure
        and _merit(rival) > _CLOSE * _merit(best)
        and {best.shape, rival.shape} <= {*LISTED}
    )
    return replace(best, reason="few_headings") if best and close and best.shape not in UNUSED else best


def _merit(layout: Layout) -> float:
    return layout.weight * (1 if layout.sure else 0.8) * (0.7 if _guesses_a_need(layout) else 1) + 0.01 * (
        layout.shape in UNUSED
    )


def _is_as_named(layout: Layout) -> bool:
    if layout.shape == "modes":
        return not set(layout.columns_of("code", "failure_mode", "deviation")) <= layout.guessed
    if layout.shape == "hazop":  # Ours has the register's codes; anyone else's is a worksheet with its own modes.
        worksheet, code = told(layout.sheet, Clues(Correction()), "modes"), layout.column_of("code")
        rated = worksheet is not None and bool(worksheet.columns_of("severity", "frequency", "detection", "action"))
        return code is not None and fold(layout.header.heading(code)) in ("code", "codigo") and not rated
    enough = 2 * len(set(layout.roles.values())) > len(layout.ignored) or not KINDS[layout.shape].declared
    return _has_needs(layout) and enough and len(layout.roles) > (layout.shape == "work_orders")
