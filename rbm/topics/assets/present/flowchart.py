"""The flowchart's route as a diagram, with one asset's path marked."""

from __future__ import annotations

from itertools import pairwise

from rbm.present.blocks import COLOURS, SERIES, TINTS, Chart, Row
from rbm.present.charting import INK, NEUTRAL, alt, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.assets.analysis.ranking import ranking
from rbm.topics.assets.lookups.route import route
from rbm.topics.assets.present import names
from rbm.topics.assets.tables.cells import CLASSES
from rbm.topics.assets.tables.specs import STEP

# Questions stand in a column, one a row. Exits to a class go right; jumps over rows go round by the left.
_LEFT, _RIGHT, _EXIT, _HALF = 16, 68, 80, 0.24
_MIDDLE = (_LEFT + _RIGHT) / 2


def _edge(row: int, target: int, lane: int) -> tuple[list[tuple[float, float]], tuple[float, float], str]:
    """The corners of a line between two questions, where its label goes, and its arrowhead."""
    if target == row + 1:
        return [(_MIDDLE, row + _HALF), (_MIDDLE, target - _HALF - 0.05)], (_MIDDLE + 6, row + 0.5), "triangle-down"
    x, start, end = _LEFT - 7 - 2 * (lane % 4), row + 0.08, target - 0.08
    return [(_LEFT, start), (x, start), (x, end), (_LEFT - 1, end)], (_LEFT - 6, row - 0.06), "triangle-right"


@step
def chart(study: Study, t: Language, asset: str | None = None) -> Chart:
    steps, result, named = route(study), ranking(study, "flowchart"), names.zones(t)
    path = result.by_name[asset].path if asset else ()
    taken, order = dict(pairwise(path)), list(steps)
    rows: list[Row] = []
    lanes, factors = 0, result.model.by_name

    def box(text: str, left: float, right: float, y: float, half: float, fill: str, edge: str, on: bool) -> None:
        place = {"x": left, "x2": right, "y": y - half, "y2": y + half, "cx": (left + right) / 2, "cy": y}
        rows.append({"is": "box", **place, "text": text, "fill": fill, "colour": edge, "on": on, **meanings})

    for row, (question, answers) in enumerate(steps.items()):
        on, text = question in path, t.show(STEP.labels[question])
        meanings = {"question": text}
        meanings |= {level.points: t.show(factors[question].meaning(level)) for level in factors[question].levels}
        if asset and on and question in (given := result.by_name[asset].given):
            text += f": {given[question].points}"
        box(text, _LEFT, _RIGHT, row, _HALF, TINTS["low"] if on else "#F2F3F5", SERIES[0] if on else NEUTRAL, on)
        exits = [target for target in CLASSES if target in answers.values()]
        for target in dict.fromkeys(answers.values()):
            on = taken.get(question) == target
            if target in exits:
                y, tone = row + 0.33 * (exits.index(target) - (len(exits) - 1) / 2), named[target].tone
                start = row + (y - row) * 0.6
                corners, label, head = [(_RIGHT, start), (_EXIT - 1.0, y)], (_RIGHT + 5.5, y - 0.14), "triangle-right"
                box(named[target].name, _EXIT, 100, y, 0.145, TINTS[tone], COLOURS[tone], on)
            else:
                lanes += order.index(target) != row + 1
                corners, label, head = _edge(row, order.index(target), lanes)
            look = {"on": on, "colour": SERIES[0] if on else NEUTRAL}
            for (x, y), (x2, y2) in pairwise(corners):
                rows.append({"is": "line", "x": x, "y": y, "x2": x2, "y2": y2, **look})
            rows.append({"is": "head", "cx": corners[-1][0], "cy": corners[-1][1], "shape": head, **look})
            text = ", ".join(answer for answer in CLASSES if answers[answer] == target)
            rows.append({"is": "label", "cx": label[0], "cy": label[1], "text": text, **look})
    title = t("assets.route_of", asset=short(asset, 60)) if asset else t("assets.route")
    return Chart(title, t("assets.route_alt"), _shape(t, len(steps)), rows, 66 * len(steps) + 20)


@shape
def _shape(t: Language, questions: int) -> alt.LayerChart:
    def placed(kind: str, x: str, y: str) -> alt.Chart:
        return (
            alt.Chart()
            .transform_filter(alt.datum["is"] == kind)
            .encode(
                alt.X(f"{x}:Q").title(None).axis(None).scale(domain=[0, 101], nice=False),
                alt.Y(f"{y}:Q").title(None).axis(None).scale(domain=[questions - 0.45, -0.55], nice=False),
            )
        )

    def outlined(kind: str) -> alt.Chart:
        width = alt.when(alt.datum.on).then(alt.value(3.5)).otherwise(alt.value(1))
        stroke = alt.Stroke("colour:N").scale(None).legend(None)
        return placed(kind, "x", "y").encode(alt.X2("x2"), alt.Y2("y2"), stroke, strokeWidth=width)

    def fill(field: str) -> alt.Fill:
        return alt.Fill(f"{field}:N").scale(None).legend(None)

    about = tooltip(question=t("assets.route_question"), **dict(zip(CLASSES, CLASSES, strict=True)))
    heads = placed("head", "cx", "cy").mark_point(size=70, opacity=1, strokeWidth=0)
    return (
        outlined("line").mark_rule(strokeCap="round")
        + outlined("box").mark_rect(cornerRadius=6).encode(fill("fill"), tooltip=about)
        + heads.encode(alt.Shape("shape:N").scale(None).legend(None), fill("colour"))
        + placed("box", "cx", "cy").mark_text(color=INK, fontSize=12).encode(text="text:N", tooltip=about)
        + placed("label", "cx", "cy").mark_text(fontWeight="bold").encode(fill("colour"), text="text:N")
    )
