"""A worksheet against the ranking that we get from it: its own RPN column, and the ratings that it lacks."""

from collections.abc import Iterable, Iterator
from typing import Any

from rbm.importing.cells import Part
from rbm.importing.grades import RATINGS
from rbm.importing.layout import NAMED, Correction, Options, few
from rbm.importing.matching.worksheets import by_values
from rbm.importing.totals import number
from rbm.importing.worksheet import Worksheet
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.risk.analysis.ranking import ranking


def rpn_problems(worksheet: Worksheet, study: Study, options: Options) -> Iterator[Problem]:
    """Name the rows whose RPN differs from ours. If most do, the columns were probably misunderstood: stop and ask."""
    layout, codes = worksheet.layout, worksheet.parts[0].table["code"]
    residuals = [worksheet.parts[0].table[f"residual_{name}"] for name in RATINGS]
    for role in ("rpn", "residual_rpn"):
        if (column := layout.column_of(role)) is None:
            continue
        ours = (ranking(study) if role == "rpn" else ranking(study, residual=True)).by_code
        given: Iterable[Any] = zip(worksheet.rows, codes, map(number, layout.cells(role, worksheet.rows)), strict=True)
        if role == "residual_rpn":  # Many sheets give it with no ratings to check it against.
            given = (one for one, *ranks in zip(given, *residuals, strict=True) if any(ranks))
        pairs = [(row, theirs, ours[code].npr) for row, code, theirs in given if theirs and ours[code].npr is not None]
        # A sheet may show a weighted NPR rounded, and 1.000 may be a thousand.
        differ = [(row, npr) for row, theirs, npr in pairs if abs(theirs - (npr or 0)) > 0.5 and theirs * 1000 != npr]
        if differ:
            stop = role == "rpn" and len(differ) > len(pairs) / 2 and not options.trust_ratings
            details = {
                "ours": differ[0][1],
                "count": len(differ),
                "total": len(pairs),
                "rows": few((row + 1 for row, _ in differ), 40),
            }
            yield layout.sheet.problem(
                "rpn_mostly_differs" if stop else "rpn_differs", differ[0][0], column, warning=not stop, **details
            )


def losses_joined(one: Part, other: Part) -> Part:
    """Worksheets' costs of a failure add up, but give way to a table of consequences."""
    own = [part for part in (one, other) if part.origins[0][0].shape == "modes"]
    if len(own) == 2:
        return one.joined(other)
    layout = own[0].origins[0][0]
    layout.problems[:] = [problem for problem in layout.problems if problem.key != "taken_as_loss"]
    layout.problems.append(
        layout.sheet.problem("loss_given_twice", layout.header.bottom, layout.column_of("loss"), True)
    )
    return other if own[0] is one else one


def lacking(worksheet: Worksheet, study: Study) -> Iterator[Problem]:
    """Say why a worksheet's modes cannot be ranked. Our own register need not say that it is yet to be rated."""
    layout, own = worksheet.layout, worksheet.parts[0].table
    surveys = {"frequency": "probability", "severity": "severity"}
    absent = [role for role, survey in surveys.items() if not own.has(role) and not study.has(survey)]
    ranked = ranking(study).by_code if absent and not (layout.reason == NAMED and len(absent) > 1) else {}
    if ranked and own and all(ranked[code].npr is None for code in own["code"] if code in ranked):
        key = "no_ratings" if len(absent) > 1 else "no_severity" if absent == ["severity"] else "no_occurrence"
        yield layout.sheet.problem(key, warning=True)
        guessed = {c: role for c, role in by_values(layout, told=True).items() if c not in layout.correction.roles}
        layout.proposals.append(Correction(roles=guessed if set(guessed.values()) & set(surveys) else {}))
