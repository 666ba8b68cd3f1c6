"""Rankings side by side: two models', or a model's and the plant's earlier one."""

from __future__ import annotations

from rbm.present.blocks import SERIES, Chart, Field, Listing, Row
from rbm.present.charting import NEUTRAL, alt, colour_by, shape, tooltip
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import fold, short
from rbm.topics.assets.analysis.agreement import Agreement, between_models, with_earlier
from rbm.topics.assets.analysis.ranking import rankings
from rbm.topics.assets.present import charts, names
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.models import MODELS

_LINES = 25


def _sentence(t: Language, found: Agreement, one: str, other: str) -> str:
    if found.correlation is None:
        return t("assets.agree_unknown")
    degree = "close" if found.correlation >= 0.8 else "partial" if found.correlation >= 0.4 else "poor"
    lines = [t(f"assets.agree.{degree}", count=len(found.assets), correlation=found.correlation)]
    if (i := found.furthest) is not None:
        sides = {"one": one, "other": other, "first": found.one[i], "second": found.other[i]}
        lines.append(t("assets.differ_most", asset=found.assets[i].name, **sides))
    return " ".join(lines)


def _move(found: Agreement, index: int) -> int:
    """−1 up, 1 down, and 0 where the places overlap: four assets tied first hold places 1 to 4."""
    one, other = found.one[index], found.other[index]
    return (other >= one + found.one.count(one)) - (one >= other + found.other.count(other))


def _moves(t: Language) -> list[str]:
    return [t("assets.rises"), t("assets.stays"), t("assets.falls")]


def _slope(t: Language, found: Agreement, one: str, other: str) -> Chart:
    """Each asset has a row of its own on either side, so that ties do not overlap; its label gives its place."""
    shown = range(min(_LINES, len(found.assets)))
    left = {index: row for row, index in enumerate(sorted(shown, key=found.one.__getitem__))}
    moves = _moves(t)
    rows: list[Row] = [
        {"asset": found.assets[i].name, "side": side, "row": row, "one": found.one[i], "other": found.other[i]}
        | {"label": f"{place}. {short(found.assets[i].name, 30)}"}
        | {"move": moves[1 + _move(found, i)]}
        for i in shown
        for side, row, place in ((0, left[i], found.one[i]), (1, i, found.other[i]))
    ]
    rows += [{"side": 0, "row": -1, "label": one}, {"side": 1, "row": -1, "label": other}]  # The headings.
    title = charts.capped(t, f"{one} → {other}", len(shown), len(found.assets))
    return Chart(title, t("assets.slope_alt"), _slope_shape(t, one, other), rows, 24 * len(shown) + 90)


@shape
def _slope_shape(t: Language, one: str, other: str) -> alt.LayerChart:
    def labels(side: int) -> alt.Chart:
        return (
            alt.Chart()
            .transform_filter(alt.datum.side == side)
            .mark_text(
                align="left" if side else "right",
                dx=8 if side else -8,
                color=NEUTRAL,
                fontSize=12,
                fontWeight=alt.expr("datum.row < 0 ? 'bold' : 'normal'"),
                limit=alt.expr("width * 0.36"),
            )
            .encode(text="label:N")
        )

    lines = (
        alt.Chart()
        .transform_filter(alt.datum.row >= 0)
        .mark_line(point=True)
        .encode(
            colour_by("move").scale(domain=_moves(t), range=[SERIES[1], NEUTRAL, SERIES[2]]),
            alt.Detail("asset:N"),
            tooltip=tooltip(asset=t.show(specs.ASSET.label), one=one, other=other),
        )
    )
    return (lines + labels(0) + labels(1)).encode(
        alt.X("side:Q").title(None).axis(None).scale(domain=[-1.7, 2.7], nice=False), alt.Y("row:O").axis(None)
    )


@step
def earlier(study: Study, t: Language, name: str) -> tuple[str, Chart]:
    """For a model whose assets have an earlier rank."""
    found, sides = with_earlier(study, name), (t.show(specs.PRIOR_RANK.label), t.show(MODELS[name].label))
    assert found
    return _sentence(t, found, *sides), _slope(t, found, *sides)


@step
def between(study: Study, t: Language, one: str, other: str) -> tuple[str, Chart]:
    found, sides = between_models(study)[one, other], (t.show(MODELS[one].label), t.show(MODELS[other].label))
    return _sentence(t, found, *sides), _slope(t, found, *sides)


def pair_name(t: Language, pair: tuple[str, str]) -> str:
    return t("judgement.pair", one=MODELS[pair[0]].label, other=MODELS[pair[1]].label)


@step
def correlations(study: Study, t: Language) -> Listing:
    found = between_models(study)
    fields = (
        Field(t("assets.models"), [pair_name(t, pair) for pair in found]),
        Field(
            t("assets.correlation"),
            [one.correlation for one in found.values()],
            "number",
            2,
            t("assets.correlation_help"),
        ),
        Field(t("assets.shared"), [len(one.assets) for one in found.values()], "integer"),
    )
    return Listing(t("assets.agreement"), fields)


@step
def side_by_side(study: Study, t: Language) -> Listing:
    """Each asset that several models rate, with its position and zone under each."""
    results, pairs = rankings(study), between_models(study)
    shared = {fold(asset.name): asset.name for found in pairs.values() for asset in found.assets}
    fields = [Field(t.show(specs.ASSET.label), list(shared.values()))]
    for name, result in results.items():
        if any(name in pair for pair in pairs):
            known = {fold(asset.name): asset for asset in result.rated}
            named = names.zones_of(result, t)
            assets, label = [known.get(key) for key in shared], t.show(result.model.label)
            fields += [Field(f"# {label}", [a and a.position for a in assets], "integer")] if result.scored else []
            fields.append(Field(label, [a and named[a.zone] for a in assets], "zone"))
    return Listing(t("assets.side_by_side"), tuple(fields))
