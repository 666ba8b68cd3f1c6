"""A made-up study of a pump, and links for its experts."""

from rbm.topics.risk.edits import forms, lasting_keys
from rbm.topics.risk.edits.answering import RATINGS
from tests.support import build

MODES = [
    {"code": "P1", "system": "Water", "equipment": "Pump", "failure_mode": "Seal leaks", "effect": "Wet floor"},
    {"code": "P2", "system": "Water", "equipment": "Pump", "failure_mode": "Bearing seizes"},
    {"code": "M1", "system": "Power", "equipment": "Motor", "failure_mode": "Winding burns"},
]
PANEL = ("Ana Ruiz", "Luis Mora", "Marta Gil")


def pump(experts=PANEL, **tables):
    return build({"title": "Made-up pump"}, **{"modes": MODES, "experts": [{"expert": e} for e in experts], **tables})


def invited(store, study, questions=RATINGS, days=None):
    """The saved study, and each expert's token by name."""
    saved = store.create(study)
    keys = lasting_keys.keys(study, "experts")
    asked = dict.fromkeys(keys.values(), forms.first_round(study, questions))
    return saved, dict(zip(keys, store.invitations.create(saved.token, asked, days).values(), strict=True))


def cells(study, name):
    """A survey's answers by expert and code."""
    rows = study.table(name).rows
    return {(expert, row["code"]): term for row in rows for expert, term in row.items() if expert != "code" and term}
