"""ALARP in words, tables and a chart."""

from __future__ import annotations

from collections.abc import Sequence

from rbm.methods.npr import NprZone
from rbm.methods.risk_graph import UNMET
from rbm.present.blocks import SERIES, Chart, Field, Format, Listing, Zone
from rbm.present.charting import alt, bars_height, colour_by, names_down, shape, tooltip
from rbm.present.columns import label
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.table import Cells
from rbm.study.text import short
from rbm.topics.actions.tables import Status
from rbm.topics.hazop.analysis.measures import Measure, measures, regions, worst_region
from rbm.topics.hazop.present import names
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.present.modes import code_field, code_name, mode_fields
from rbm.topics.risk.present.ranking.zones import zone_field

RESIDUALS = ("residual_frequency", "residual_severity", "residual_detection")
_DRAWN = 12


def name(study: Study, measure: Measure) -> str:
    """The measure, and the mode that it is for."""
    return " — ".join(filter(None, (short(measure.cells["measure"], 70), code_name(study, measure.cells["code"]))))


def sentence(study: Study, t: Language) -> str:
    verdicts = [measure.verdict for measure in measures(study)]
    said = t("alarp.answer", total=len(verdicts), required=verdicts.count("required"))
    return f"{said} {t('alarp.unweighed', count=verdicts.count(None))}" if None in verdicts else said


def undecided(study: Study, t: Language) -> list[str]:
    """The measures that have no verdict, and those that are required and were cancelled: the plan has neither."""
    found = measures(study)
    groups = {
        "alarp.awaiting_value": [m for m in found if m.awaits_value],
        "alarp.awaiting_data": [m for m in found if m.verdict is None and not m.awaits_value],
        "alarp.cancelled": [m for m in found if m.verdict == "required" and m.cells["status"] == Status.CANCELLED],
    }
    return [
        t(key, count=len(own), names=t.join((f"“{short(m.cells['measure'], 60)}”" for m in own), 3))
        for key, own in groups.items()
        if own
    ]


def verdict(measure: Measure, t: Language) -> Zone:
    if measure.verdict is None:
        return Zone(t("design.no_verdict"), "none")
    return Zone(t(f"alarp.verdict.{measure.verdict}"), "high" if measure.verdict == "required" else "low")


def _columns(key: str, columns: Sequence[str], t: Language) -> list[str]:
    return [t(key, names=t.join(label("measures", c, t).lower() for c in columns))] if columns else []


def reason(study: Study, measure: Measure, t: Language) -> str:
    """Why it has its verdict, or none; and what a verdict must not be taken to settle."""
    if measure.verdict is None or not (balance := measure.balance) or measure.lowers_intolerable:
        unvalued = measure.unvalued if measure.awaits_value else ()
        missing = [column for column in measure.missing if column not in unvalued and not measure.verdict]
        said = [t("alarp.whatever_it_costs")] if measure.lowers_intolerable else []
        said += [*_columns("alarp.missing", missing, t), *_columns("alarp.unvalued", unvalued, t)]
    else:
        amounts = {key: t.money(amount, study.setting("currency")) for key, amount in balance._asdict().items()}
        factor = "" if balance.worth == balance.benefit else "_by_factor"
        key = "no_benefit" if balance.benefit <= 0 and not balance.required else f"{measure.verdict}{factor}"
        said = [t(f"alarp.why.{key}", **amounts)]
        if "loss" in measure.borrowed:
            said.append(t("alarp.why.modes_loss", loss=t.money(measure.cells["loss"], study.setting("currency"))))
    if measure.verdict == "required":
        said += [t("alarp.why.not_enough")] if worst_region(study, measure.after) in UNMET else []
        said += [t("alarp.why.cancelled")] if measure.cells["status"] == Status.CANCELLED else []
    elif measure.verdict and worst_region(study, measure.before) in UNMET:
        said.append(t("alarp.why.still_unmet"))
    return " ".join(said)


def rating_change(measure: Measure, t: Language) -> list[str]:
    """For each of its events, F + P + W and the outcome, before and after."""

    def sums(ratings: Cells) -> str:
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
        values = [m.balance and getattr(m.balance, key) if key == "cost" or not m.awaits_value else None for m in found]
        return Field(f"{t(f'alarp.amount.{key}')} ({currency})", values, "money", help=t(f"alarp.about.{key}"), key=key)

    def used(column: str, shown: Format = "number") -> Field:
        return Field(label("measures", column, t), [m.cells[column] for m in found], shown)

    fields = (
        Field(label("measures", "measure", t), [m.cells["measure"] for m in found], width=200, key="measure"),
        Field(t("surveys.mode"), [code_name(study, m.cells["code"]) for m in found], width=200),
        Field(t("alarp.verdict_heading"), [verdict(m, t) for m in found], "zone"),
        amount("cost"),
        amount("benefit"),
        Field(
            t("alarp.ratio"), [None if m.awaits_value else m.balance and m.balance.ratio for m in found], "number", 2
        ),
        amount("worth"),
        Field(t("alarp.before"), [names.outcome(m.required_before, t) for m in found], "zone"),
        Field(t("alarp.after"), [names.outcome(m.required_after, t) for m in found], "zone"),
        Field(t("alarp.region_heading"), [names.region(worst_region(study, m.before), t) for m in found], "zone"),
        Field(t("alarp.region_after"), [names.region(worst_region(study, m.after), t) for m in found], "zone"),
        used("frequency_before"),
        used("frequency_after"),
        used("loss", "money"),
        used("disproportion"),
        Field(
            t("hazop.note"),
            [" ".join([reason(study, m, t), *_columns("alarp.borrowed", m.borrowed, t)]) for m in found],
        ),
    )
    return Listing(t("alarp.measures"), fields)


@step
def chart(study: Study, t: Language) -> Chart | None:
    weighed, currency = [(m, m.balance) for m in measures(study) if m.balance and m.verdict], study.setting("currency")
    amounts = [
        (m, key, value)
        for m, balance in weighed[:_DRAWN]
        for key, value in (("cost", balance.cost), ("worth", balance.worth))
    ]
    if not amounts:
        return None
    size, unit = (1e6, f"M {currency}") if max(abs(value) for *_, value in amounts) >= 1e7 else (1, currency)
    rows = [
        {"name": f"{m.row + 1}. {short(m.cells['measure'], 44)}", "what": t(f"alarp.amount.{key}")}
        | {"value": value / size, "text": t.money(value, currency), "verdict": verdict(m, t).name}
        for m, key, value in amounts
    ]
    title = t("alarp.chart_top", shown=_DRAWN, total=len(weighed)) if len(weighed) > _DRAWN else t("alarp.chart")
    return Chart(title, t("alarp.chart_alt"), _shape(t, unit), rows, bars_height(len(rows)))


@shape
def _shape(t: Language, unit: str) -> alt.Chart:
    measure = label("measures", "measure", t)
    return (
        alt.Chart()
        .mark_bar()
        .encode(
            names_down("name"),
            alt.YOffset("what:N").title(None).sort(None),
            alt.X("value:Q").title(t("alarp.axis", unit=unit)),
            colour_by("what").scale(range=list(SERIES[:2])),
            tooltip=tooltip(name=measure, text=t("alarp.value"), verdict=t("alarp.verdict_heading")),
        )
    )


@step
def region_listing(study: Study, t: Language) -> Listing:
    found = regions(study)
    fields = (
        Field(label("modes", "failure_mode", t), [code_name(study, placed.code) for placed in found]),
        Field(label("sif", "sif", t), [placed.sif for placed in found]),
        Field(t("sif.required"), [names.outcome(placed.required, t) for placed in found], "zone"),
        Field(t("alarp.region_heading"), [names.region(placed.region, t) for placed in found], "zone"),
    )
    return Listing(t("alarp.regions"), fields)


def has_residuals(study: Study) -> bool:
    return any(map(study.table("modes").has, RESIDUALS))


def residual_sentence(study: Study, t: Language) -> str:
    after = ranking(study, residual=True)
    now, then, hidden = ranking(study).counts, after.counts, sum(mode.hidden for mode in after.modes)
    counts = {"critical": now[NprZone.CRITICAL], "semi": now[NprZone.SEMI_CRITICAL]}
    said = t(
        "alarp.residual_answer", critical_after=then[NprZone.CRITICAL], semi_after=then[NprZone.SEMI_CRITICAL], **counts
    )
    return f"{said} {t('alarp.still_flagged', count=hidden)}" if hidden else said


@step
def residual_listing(study: Study, t: Language) -> Listing:
    today, later = ranking(study), ranking(study, residual=True)
    modes, after = today.modes, later.by_code
    fields = (
        code_field(t, [m.code for m in modes]),
        *mode_fields(t, modes, 220),
        Field(label("modes", "frequency", t), [m.frequency for m in modes], "integer"),
        Field(t("ranking.weighted"), [m.weighted_severity for m in modes], "number", 2),
        Field(t("ranking.npr"), [m.npr for m in modes], "number", 2),
        zone_field(today, modes, t),
        Field(t("alarp.npr_after"), [after[m.code].npr for m in modes], "number", 2),
        zone_field(later, [after[m.code] for m in modes], t, t("alarp.zone_after")),
    )
    return Listing(t("alarp.residual"), fields)
