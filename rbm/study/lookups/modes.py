"""The limits that rank the failure modes."""

from rbm.study.model import Study


def zone_limits(study: Study) -> tuple[float, float]:
    """The NPR above which a mode is semi-critical, and the NPR from which it is critical."""
    lower, upper = (100, 200) if study.table("modes").has("detection") else (30, 50)
    semi, critical = study.setting("semi_critical_above"), study.setting("critical_from")
    return lower if semi is None else semi, upper if critical is None else critical
