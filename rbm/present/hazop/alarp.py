"""ALARP in words, tables and a chart."""

from rbm.analysis.hazop.measures import Measure, measures, regions
from rbm.analysis.ranking import ranking
from rbm.methods import risk_graph
from rbm.present import vega
from rbm.present.blocks import SERIES, Chart, Field, Format, Listing, Zone
from rbm.present.hazop import names
from rbm.present.language import Language
from rbm.present.ranking.zones import zones
from rbm.study.model import Study, step
from rbm.study.table import Row
from rbm.study.text import short

RESIDUALS = ("residual_frequency", "residual_severity", "residual_detection")
_DRAWN = 12


def name(measure: Measure, most: int = 70) -> str:
    return " · ".join(filter(None, (measure.cells["code"], short(measure.cells["measure"], most))))


def sentence(study: Study, t: Language) -> str:
    verdicts = [measure.verdict for measure in measures(study)]
    said = t("alarp.answer", total=len(verdicts), required=verdicts.count("required"))
    return f"{said} {t('alarp.unweighed', count=verdicts.count(None))}" if None in verdicts else said


def intolerable(study: Study, t: Language) -> str | None:
    found = [placed.sif for placed in regions(study) if placed.region == "intolerable"]
    return t("alarp.intolerable", events=t.join(found)) if found else None


def _verdict(measure: Measure, t: Language) -> Zone:
    if measure.verdict is None:
        return Zone(t("design.no_verdict"), "none")
    return Zone(t(f"alarp.verdict.{measure.verdict}"), "high" if measure.verdict == "required" else "low")


def _note(measure: Measure, t: Language) -> str:
    notes = [t("alarp.whatever_it_costs")] if measure.required_before == "NO" else []
    for key, columns in (("alarp.missing", measure.missing), ("alarp.borrowed", measure.borrowed)):
        notes += [t(key, names=t.join(names.label("measures", c, t).lower() for c in columns))] if columns else []
    return " ".join(notes)


def rating_change(measure: Measure, t: Language) -> list[str]:
    """For each of its events, F + P + W and the outcome, before and after."""

    def sums(ratings: Row) -> str:
        return " + ".join(f"{letter} {t.show(ratings[letter])}" for letter in "FPW")

    return [
        t("alarp.change", sif=was.sif, was=sums(was.ratings), now=sums(now.ratings), before=before, after=after)
        for was, now in zip(measure.before, measure.after, strict=True)
        for before, after in [(names.outcome(was.required, t).name, names.outcome(now.required, t).name)]
    ]


@step
def listing(study: Study, t: Language) -> Listing:
    found, currency = measures(study), study.setting("currency")

    def amount(key: str) -> Field:
        values = [m.balance and getattr(m.balance, key) for m in found]
        return Field(f"{t(f'alarp.amount.{key}')} ({currency})", values, "money", help=t(f"alarp.about.{key}"))

    def used(column: str, shown: Format = "number") -> Field:
        return Field(names.label("measures", column, t), [m.cells[column] for m in found], shown)

    fields = (
        Field(names.label("measures", "code", t), [m.cells["code"] for m in found]),
        Field(names.label("measures", "measure", t), [m.cells["measure"] for m in found], width=200),
        Field(t("alarp.verdict_heading"), [_verdict(m, t) for m in found], "zone"),
        amount("cost"),
        amount("benefit"),
        Field(t("alarp.ratio"), [m.balance and m.balance.ratio for m in found], "number", 2),
        amount("worth"),
        Field(t("alarp.before"), [names.outcome(m.required_before, t) for m in found], "zone"),
        Field(t("alarp.after"), [names.outcome(m.required_after, t) for m in found], "zone"),
        Field(
            t("alarp.region_heading"), [names.region(risk_graph.region(m.required_before), t) for m in found], "zone"
        ),
        Field(t("alarp.region_after"), [names.region(risk_graph.region(m.required_after), t) for m in found], "zone"),
        used("frequency_before"),
        used("frequency_after"),
        used("loss", "money"),
        used("disproportion"),
        Field(t("hazop.note"), [_note(m, t) for m in found]),
    )
    return Listing(t("alarp.measures"), fields)


@step
def notes(study: Study, t: Language) -> list[str]:
    """Why measures have no verdict."""
    return [f"{name(m)}: {_note(m, t)}" for m in measures(study) if m.missing]


@step
def chart(study: Study, t: Language) -> Chart | None:
    weighed, currency = [(m, m.balance) for m in measures(study) if m.balance], study.setting("currency")
    rows: list[vega.Spec] = [
        {"name": f"{m.row + 1}. {name(m, 40)}", "what": t(f"alarp.amount.{key}"), "value": value}
        | {"text": t.money(value, currency), "verdict": _verdict(m, t).name}
        for m, balance in weighed[:_DRAWN]
        for key, value in (("cost", balance.cost), ("worth", balance.worth))
    ]
    if not rows:
        return None
    millions = max(abs(row["value"]) for row in rows) >= 1e7
    rows = [{**row, "value": row["value"] / (1e6 if millions else 1)} for row in rows]
    encoding = {
        "y": vega.name("name"),
        "yOffset": vega.name("what"),
        "x": vega.number("value", t("alarp.axis", unit=f"M {currency}" if millions else currency)),
        "color": vega.name("what", scale={"range": list(SERIES[:2])}),
        "tooltip": vega.tooltip(
            name=names.label("measures", "measure", t), text=t("alarp.value"), verdict=t("alarp.verdict_heading")
        ),
    }
    title = t("alarp.chart_top", shown=_DRAWN, total=len(weighed)) if len(weighed) > _DRAWN else t("alarp.chart")
    height = vega.bars_height(len(rows))
    return vega.chart(t, title, t("alarp.chart_alt"), rows, height=height, mark="bar", encoding=encoding)


@step
def region_listing(study: Study, t: Language) -> Listing:
    found = regions(study)
    fields = (
        Field(names.label("modes", "failure_mode", t), [names.code_name(study, placed.code) for placed in found]),
        Field(names.label("sif", "sif", t), [placed.sif for placed in found]),
        Field(t("sif.required"), [names.outcome(placed.required, t) for placed in found], "zone"),
        Field(t("alarp.region_heading"), [names.region(placed.region, t) for placed in found], "zone"),
    )
    return Listing(t("alarp.regions"), fields)


def has_residuals(study: Study) -> bool:
    return any(map(study.table("modes").has, RESIDUALS))


def residual_sentence(study: Study, t: Language) -> str:
    now, then = ranking(study).counts, ranking(study, residual=True).counts
    counts = {"critical": now["critical"], "semi": now["semi-critical"]}
    return t("alarp.residual_answer", critical_after=then["critical"], semi_after=then["semi-critical"], **counts)


@step
def residual_listing(study: Study, t: Language) -> Listing:
    modes, after, named = ranking(study).modes, ranking(study, residual=True).by_code, zones(t)
    fields = (
        Field(names.label("modes", "code", t), [m.code for m in modes]),
        Field(names.label("modes", "frequency", t), [m.frequency for m in modes], "integer"),
        Field(t("ranking.weighted"), [m.weighted_severity for m in modes], "number", 2),
        Field(t("ranking.npr"), [m.npr for m in modes], "number", 2),
        Field(t("ranking.zone"), [named[m.zone] for m in modes], "zone"),
        Field(t("alarp.npr_after"), [after[m.code].npr for m in modes], "number", 2),
        Field(t("alarp.zone_after"), [named[after[m.code].zone] for m in modes], "zone"),
    )
    return Listing(t("alarp.residual"), fields)
