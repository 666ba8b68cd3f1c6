"""A made-up pump station."""

from tests.support import build

# Checked twice in its 42 days: 2 × 50 × 365 / 42 = 869.05, and 0.5 × (1,000 + 59,000 × 0.1²) = 795. Three times:
# 1,303.57 and 529.50, which is dearer. Left to fail: 0.5 × 60,000.
BEARING = {"hidden": "no", "harm": "production", "warning_time": "7 weeks", "time_to_act": "1 week"}
BEARING |= {"check_cost": 50, "planned_cost": 1000, "wears_out": "no", "sign": "the vibration"}
WEARING = {"hidden": "no", "harm": "repair", "gives_warning": "no", "typical_life": "2 years", "shape": 3.5}
WEARING |= {"planned_cost": 1000}
NEITHER = {"hidden": "no", "harm": "production", "gives_warning": "no", "wears_out": "no"}
HIDDEN = {"hidden": "yes", "availability": "99%", "check_cost": 20}


def tables(answers, mode=None, harm=None):
    """`answers` is by code. Every mode is critical, fails once in two years and then costs 60,000."""
    common = {"failure_mode": "Seizes", "frequency": 9, "severity": 6, "failures_per_year": 0.5}
    return {
        "modes": [{"code": code, "equipment": f"Pump {code}", **common, **(mode or {})} for code in answers],
        "consequences": [{"code": code, "loss": 60_000, **(harm or {})} for code in answers],
        "strategy": [{"code": code, **cells} for code, cells in answers.items()],
    }


def station(answers, settings=None, mode=None, harm=None, **others):
    return build({"currency": "USD", **(settings or {})}, **tables(answers, mode, harm), **others)
