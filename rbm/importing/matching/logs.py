"""What is particular to a log of work orders: which of its dates, times, texts and costs go together."""

from math import isclose

from rbm.importing.layout import IGNORE, Header, sheet_names
from rbm.importing.matching.assigning import Claim, Found, roles_of
from rbm.importing.matching.fields import LISTED
from rbm.importing.matching.headings import says
from rbm.importing.matching.profiles import DOUBTED, profile
from rbm.importing.totals import number
from rbm.topics.history.tables import WORK_ORDERS

KIND = LISTED["work_orders"]
ROLES = (
    *WORK_ORDERS.by_name,
    *("asset_name", "location", "location_name", "start_time", "finish_time", "other_date"),
    *("is_failure", "is_planned", "time_unit"),
)
_STARTS, _ENDS = (
    ("failed", "started", "reported", "date", "scheduled", "dated", "day"),
    ("restored", "finished", "closed"),
)
_DESCRIPTIONS = 3


def settle(header: Header, found: Found) -> dict[int, str]:
    for column in [column for column in found if not profile(header, column).values]:
        del found[column]
    costs = _costs(header, found)

    def of(*fields: str) -> list[int]:
        return _of(found, *fields)

    apart = of(*_STARTS, *_ENDS, "description", "failure", "remark", "total", "share", "cost", "sort", "time_unit")
    roles = roles_of({column: claim for column, claim in found.items() if column not in apart}, KIND)
    for fields, day, time in ((_STARTS, "date", "start_time"), (_ENDS, "finished", "finish_time")):
        clocks = [c for c in of(*fields) if profile(header, c)["clock"] > profile(header, c)["date"]]
        days = [column for column in of(*fields) if column not in clocks]
        own = [column for column in clocks if days and found[column].field is found[days[0]].field]
        roles |= dict.fromkeys(days[:1], day if "date" in roles.values() else "date")
        roles |= {column: "other_date" for column in days[1:] if column in of(*_STARTS[:4])}
        roles |= dict.fromkeys((own or clocks)[:1], time)
    if not of("downtime_hours") and any(says(name, "stop, downtime") for name in sheet_names(header.sheet)):
        roles |= dict.fromkeys(of("lasted"), "downtime_hours")  # A list of stops says how long each was.
    numbered = [column for column in of("asset") if profile(header, column)["counter"]]
    names = [column for column, role in roles.items() if role == "asset_name" and profile(header, column).variety < 1]
    roles |= dict.fromkeys(numbered if names else (), IGNORE)  # Row numbers, whatever their heading.
    texts = of("description", "failure", "remark")
    for column in of("description") if len(of("description")) > 1 else ():  # SAP heads three columns "Description".
        name = f"{roles.get(column - 1)}_name"
        pairs = set(zip(*(header.sheet.column(c, header.sampled) for c in (max(column - 1, 0), column)), strict=True))
        if name in ROLES and name not in roles.values() and len(pairs) == len(dict(pairs)) and texts[1:]:
            roles[texts.pop(texts.index(column))] = name
    roles |= dict.fromkeys(texts[_DESCRIPTIONS:], IGNORE) | dict.fromkeys(texts[:_DESCRIPTIONS], "description")
    roles |= dict.fromkeys(of("sort")[:1], IGNORE if of("type") else "type")
    roles |= {column: "time_unit" for column in of("time_unit") if roles.get(column - 1, "").endswith("_hours")}
    return roles | costs


def _of(found: Found, *fields: str) -> list[int]:
    return [column for name in fields for column in sorted(found) if found[column].field.name == name]


def _costs(header: Header, found: Found) -> dict[int, str]:
    """The total alone, or else its parts. Money under any heading, or an amount among the parts, is a guess."""
    totals, plain, parts, others = (_of(found, name) for name in ("total", "cost", "share", "other"))
    for column in (
        c
        for c in range(len(header.parts))
        if (c not in found or (c in others and "$" in header.heading(c))) and profile(header, c).filled >= 0.6
    ):
        trait = "amount" if {column - 1, column + 1} & set(parts) else None if parts else "money"
        if trait and not (totals or plain) and profile(header, column)[trait] > 0.8:
            found[column] = Claim(KIND.fields["share"], 0, DOUBTED)
    every = _of(found, "total", "cost", "share")
    summing = totals or [column for column in every if _adds_up(header, column, every)]
    whole = summing or (plain if len(plain) == 1 else [])
    unsure = [] if summing else plain[1:] or (plain if parts[1:] else [])  # Two currencies, or parts that are counts.
    found |= {column: found[column]._replace(fit=DOUBTED) for column in unsure}
    return dict.fromkeys(every, IGNORE) | dict.fromkeys(whole[:1] or every, "cost")


def _adds_up(header: Header, total: int, costs: list[int]) -> bool:
    """Whether one of these columns is the sum of the others."""
    rows = [{c: number(header.sheet.cell(row, c)) or 0 for c in costs} for row in header.sampled]
    agree = [isclose(2 * row[total], sum(row.values()), rel_tol=0.01) for row in rows if row[total]]
    return len(costs) > 1 and sum(agree) > 0.8 * len(agree)
