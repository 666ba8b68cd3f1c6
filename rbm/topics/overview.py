"""The study at a glance, in words and pictures, for the brief and the overview: what to decide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from rbm.present.blocks import Chart, Figure, Headline, Zone
from rbm.present.charting import NEUTRAL, alt, names_down, narrow, shape, tooltip, zone_colour
from rbm.present.language import BLANK, Language
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics import menu as topics
from rbm.topics.costs import present as costs
from rbm.topics.costs.present.answers import legend
from rbm.topics.plan import present as plan
from rbm.topics.plan.present import budget
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.present.modes import description, mode_name
from rbm.topics.risk.present.ranking.zones import groups, standing

HEIGHT = 270  # Of a picture, in pixels.
_TOP, _HIDDEN = 6, 3  # Modes drawn; and of those, the most that are there for a flag that their NPR hides.
_NAME = 56  # Characters.


def decisions(study: Study, t: Language) -> dict[str, Headline]:
    """The answers by page. The plan speaks for the strategies that it carries out, and takes their cautions."""
    found = {name: headline for name, headline in topics.headlines(study, t).items() if name != "review"}
    if len(found) > 1 and not study.has("work_orders"):  # A few typed records decide nothing.
        found.pop("history", None)
    if "machines" in found and (record := found.pop("history", None)):
        found["machines"] = replace(found["machines"], cautions=record.cautions)
        found.pop("assets", None)
    if "plan" in found and (strategy := found.pop("strategy", None)):
        last = budget.uncounted(study, t)
        grave = (caution for caution in strategy.cautions if caution not in last)
        cautions = tuple(dict.fromkeys((*grave, *found["plan"].cautions, *last)))
        found["plan"] = replace(found["plan"], cautions=cautions)
        found["plan"] = replace(found["plan"], sentence=" ".join([found["plan"].sentence, *budget.in_short(study, t)]))
    if "plan" in found and ranking(study).rated:  # The ranking has already named the unrated modes.
        repeated = plan.unrated(study, t)
        kept = tuple(caution for caution in found["plan"].cautions if caution not in repeated)
        found["plan"] = replace(found["plan"], cautions=kept)
    return found


def terms(study: Study, t: Language) -> list[str]:
    """What the answers' special words mean."""
    return [legend(study, t) if name == "costs" else t(f"overview.terms.{name}") for name in decisions(study, t)]


def _top(rated: Sequence[Ranked]) -> list[Ranked]:
    hidden = [mode for mode in rated[_TOP:] if mode.hidden][:_HIDDEN]
    kept = [*rated[:_TOP], *hidden]
    for mode in reversed(rated[:_TOP]):
        if len(kept) > _TOP and not mode.hidden:
            kept.remove(mode)
    return kept


def _name(mode: Ranked) -> str:
    """Where it is too long, the equipment gives way to the item and what goes wrong."""
    whole = description(mode) or mode.code
    if len(whole) > _NAME and (where := mode.item or mode.equipment):
        whole = " · ".join(filter(None, (short(where, _NAME // 2), mode.failure_mode)))
    return short(whole, _NAME)


@step
def top_risks(study: Study, t: Language) -> Chart | None:
    """Each name stands above its bar, so that it is read whole on a phone."""
    result = ranking(study)
    if not (shown := _top(result.rated)):
        return None
    rows = [
        {"code": mode.code, "name": _name(mode), "mode": mode_name(mode)}
        | {"npr": mode.npr, "text": t.number(mode.npr) + " !" * bool(mode.flag)}
        | {"zone": groups(t)[mode.group].name, "standing": standing(result, mode, t).name}
        for mode in shown
    ]
    zones = tuple(zone for group, zone in groups(t).items() if any(mode.group == group for mode in shown))
    params = {"axis_end": 1.25 * (shown[0].npr or 1)}
    return Chart(t("overview.top_risks"), t("overview.top_risks_alt"), _top_shape(t, zones), rows, HEIGHT, params)


@shape
def _top_shape(t: Language, zones: tuple[Zone, ...]) -> alt.LayerChart:
    about = tooltip(mode=t("surveys.mode"), text=t("ranking.npr"), standing=t("ranking.zone"))
    rows = alt.Chart().encode(names_down("code").axis(None), tooltip=about)
    along = alt.X("npr:Q").axis(None).scale(domainMax=alt.expr("axis_end"))
    return (
        rows.mark_bar(size=9, yOffset=7).encode(along, zone_colour(zones).legend(offset=6, columns=0))
        + rows.mark_text(align="left", dx=4, dy=7, color=NEUTRAL).encode(along, text="text:N")
        + rows.mark_text(align="left", dy=-7, fontSize=12.5, color=NEUTRAL, fontWeight="bold").encode(
            x=alt.value(0), text="name:N"
        )
    )


def pictures(study: Study, t: Language) -> dict[str, Chart]:
    """By page, the two that tell most."""
    found = {"ranking": top_risks(study, t)}
    if study.has("options"):
        found["costs"] = replace(drawn := costs.main_chart(study, t), height=HEIGHT, shape=narrow(drawn.shape))
    shown = {name: chart for name, chart in found.items() if chart}
    for name, answer in topics.ANSWERS.items():
        if len(shown) < 2 and answer.picture and (chart := answer.picture(study, t)):
            shown[name] = chart
    return shown


def plan_figures(study: Study, t: Language) -> tuple[Figure, ...]:
    """What the plan costs, takes and saves in a year."""
    figures = found.figures[:3] if (found := plan.headline(study, t)) else ()
    return tuple(one._replace(value=t("overview.not_known")) if one.value == BLANK else one for one in figures)
