"""What the results rest on: the settings and scales in force for the parts that a study has, and the sources."""

from collections.abc import Collection, Iterator
from typing import Any

from rbm.present.blocks import Field, Listing, Zone
from rbm.present.language import BLANK, Language
from rbm.present.pages import StudyPage
from rbm.study.declare import Column
from rbm.study.kinds import Number, Rate
from rbm.study.model import Study
from rbm.study.schema import SETTINGS, TABLES
from rbm.topics.assets.analysis.ranking import rankings
from rbm.topics.assets.tables.declare import Factor, Level
from rbm.topics.costs.tables.specs import LINE_TABLES
from rbm.topics.menu import STUDY_PAGES
from rbm.topics.risk.analysis.experts import weights
from rbm.topics.risk.lookups.modes import LIMITS, has_money_bands, zone_limits

_INPUTS = ("options", *LINE_TABLES, "resale", "landed_costs")  # The tables that a cost comparison starts from.


def _topics(names: Collection[str]) -> list[StudyPage]:
    """Those topics, each after the ones that it uses."""
    return [STUDY_PAGES[one] for one in dict.fromkeys(one for name in names for one in (*STUDY_PAGES[name].uses, name))]


def _settings(study: Study, topics: Collection[str]) -> dict[str, Any]:
    """Those that these parts use, with their values. A blank one is left out, but for the rental price."""
    used = {setting.name for topic in _topics(topics) for setting in topic.settings} - {"title", "currency"}
    used |= {"currency", "discount_rate"} if "costs" in topics or study.has("measures") else set()
    used |= {"consistency_limit"} if any(r.model.pairwise for r in rankings(study).values()) else set()
    used -= set() if study.has("delphi") else {"delphi_concordance"}
    used -= set() if "ranking" in topics else {s.name for s in STUDY_PAGES["review"].settings} - set(study.settings)
    values = {name: study.setting(name) for name in SETTINGS if name in used}
    values |= zip(LIMITS, zone_limits(study), strict=True) if "ranking" in topics else ()
    return {name: value for name, value in values.items() if value is not None or name == "rental_price"}


def _default(study: Study, name: str) -> Any:
    if name in LIMITS:
        return zone_limits(study.replace(settings=dict.fromkeys(LIMITS)))[LIMITS.index(name)]
    return SETTINGS[name].default


def _scales(study: Study, topics: Collection[str]) -> list[str]:
    """The tables with defaults that the results use, and any other of these parts that the study has changed."""
    used = {
        "dimensions": study.has("consequences"),
        "scale": True,
        "profile_levels": "experts" in topics and weights(study).source == "profiles",
        "risk_graph": True,
        "financial_bands": has_money_bands(study) and (study.has("consequences") or study.has("measures")),
        "cost_ranges": True,
    }
    specs = [spec for topic in _topics(topics) for spec in topic.tables if spec.defaults]
    return [spec.name for spec in specs if used.get(spec.name) or study.has(spec.name)]


def _changed(study: Study, name: str, value: Any) -> bool:
    return _default(study, name) not in (None, value)


def sentence(study: Study, t: Language, topics: Collection[str]) -> str:
    names = [SETTINGS[name].label for name, value in _settings(study, topics).items() if _changed(study, name, value)]
    names += [TABLES[name].label for name in _scales(study, topics) if study.has(name)]
    return t("report.changed", names=t.join(names, len(names))) if names else t("report.unchanged")


def _text(column: Column, value: Any, t: Language) -> str | None:
    if value is None:
        return None
    amount = type(column.kind) is Number and abs(value) >= 1000
    return t.number(value) if amount else column.kind.text(value, t.code)


def _settings_listing(study: Study, t: Language, topics: Collection[str]) -> Listing:
    values = _settings(study, topics)

    def origin(name: str) -> Zone:
        if _changed(study, name, values[name]):
            return Zone(t("report.origin.changed"), "medium")
        given = values[name] != _default(study, name)
        return Zone(t("report.origin.given"), "low") if given else Zone(t("report.origin.default"), "none")

    fields = (
        Field(t("report.setting"), [SETTINGS[name].label for name in values]),
        Field(t("report.value"), [_text(SETTINGS[n], v, t) or t("report.not_set") for n, v in values.items()]),
        Field(t("report.default"), [_text(SETTINGS[name], _default(study, name), t) or BLANK for name in values]),
        Field(t("report.origin_heading"), list(map(origin, values)), "zone"),
    )
    return Listing(t("report.settings"), fields)


def _table(study: Study, t: Language, name: str) -> Listing:
    """A table of the study as it stands, without its blank columns."""
    spec, table = TABLES[name], study.table(name)

    def field(column: Column) -> Field:
        label, values = t.show(column.label), table[column.name]
        if isinstance(column.kind, Number):
            if isinstance(column.kind, Rate):
                return Field(label, values, "percent")
            large = all(not value or abs(value) >= 1000 for value in values)
            return Field(label, values, "money" if large else "number")
        return Field(label, [_text(column, value, t) for value in values])

    label = t.show(spec.label)
    title = t("report.changed_table", title=label) if spec.defaults and study.has(name) else label
    return Listing(title, tuple(field(column) for column in spec.columns if table.has(column.name)))


def _level(factor: Factor, level: Level, t: Language) -> str:
    if level.description or level.limit is None:
        return ": ".join(map(t.show, (level.points, *filter(None, [level.description]))))
    return f"{t.show(level.points)}: {'<' if level.under else '≤'} {t.number(level.limit)} {t.show(factor.unit or '')}"


def _asset_scales(study: Study, t: Language) -> Listing:
    models = [result.model for result in rankings(study).values()]
    found = [(model, factor) for model in models for factor in (*model.factors, *model.scales) if factor.levels]
    fields = (
        Field(t("report.model"), [model.label for model, _ in found]),
        Field(t("report.factor"), [factor.label for _, factor in found]),
        Field(t("report.levels"), ["; ".join(_level(f, level, t).strip() for level in f.levels) for _, f in found]),
    )
    label = t.show(TABLES["asset_scales"].label)
    return Listing(t("report.changed_table", title=label) if study.has("asset_scales") else label, fields)


def listings(study: Study, t: Language, topics: Collection[str]) -> Iterator[Listing]:
    names = [name for name in _INPUTS if "costs" in topics and study.has(name)]
    names += [name for name in _scales(study, topics) if name != "asset_scales"]
    tables = (_table(study, t, name) for name in names)
    return filter(len, (_settings_listing(study, t, topics), *tables, _asset_scales(study, t)))


def sources(t: Language, topics: Collection[str]) -> list[str]:
    return [
        t(f"report.source.{key}") for key in dict.fromkeys(key for name in topics for key in STUDY_PAGES[name].sources)
    ]
