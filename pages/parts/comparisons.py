"""Pairwise judgements between experts, chosen as sentences."""

from functools import partial
from itertools import combinations

import streamlit as st

from pages.parts import inputs, show, state
from rbm.present import experts as wording
from rbm.present.judgements import ODD_JUDGEMENTS
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.comparing import judgement_between
from rbm.study.declare import Column
from rbm.study.kinds import Judgement
from rbm.study.model import Study
from rbm.study.tables import panel

_ALL_PAIRS_UP_TO = 6  # With more experts, one expert's pairs are shown at a time.


def _with_criteria(study: Study, *criteria: str) -> Study:
    return study.replace({"comparisons": panel.completed_comparisons(study, criteria)})


def _with_judgement(criterion: str, one: str, other: str, study: Study, judgement: str) -> Study:
    return edits.with_judgement(study, criterion, one, other, judgement)


def draw(study: Study, t: Language) -> None:
    names, given = study.table("experts")["expert"], panel.judgements(study)
    if len(names) < 2:
        show.caption(t("experts.need_two"))
        return
    if panel.weight_source(study) == "typed":
        show.warning(t("experts.overruled"))
    if not given:
        show.caption(t("experts.no_comparisons"))
        inputs.action(
            t("experts.start_comparing"),
            lambda s: _with_criteria(s, *panel.PROFILE_COLUMNS),
            t,
            "compare",
            type="primary",
        )
        return
    word = partial(panel.CRITERION.text, language=t.code)
    criterion = inputs.pick(t("judgement.criterion"), list(given), word, "criterion", buttons=True)
    pairs = list(combinations(names, 2))
    if len(names) > _ALL_PAIRS_UP_TO:
        chosen = inputs.pick(t("experts.pairs_of"), names, str, "pairs_of")
        pairs = [(chosen, other) for other in names if other != chosen]
    columns = st.columns(2)
    for index, (one, other) in enumerate(pairs):
        value = judgement_between(given[criterion], one, other) or "1"
        offered = sorted({*ODD_JUDGEMENTS, value}, key=lambda judgement: (-Judgement.ratio(judgement), judgement))
        with columns[2 * index >= len(pairs)]:
            inputs.entry(
                panel.COMPARISONS.column("judgement"),
                value,
                partial(_with_judgement, criterion, one, other),
                t,
                f"judgement.{criterion}.{one}.{other}",
                label=t("judgement.pair", one=one, other=other),
                choices={j: wording.judgement_sentence(t, criterion, one, other, j) for j in offered},
                help=None,
            )
    if not state.read_only():
        left, right = st.columns(2, vertical_alignment="bottom")
        with left:
            new = Column("criterion", panel.COMPARISONS.column("criterion").label)
            add = lambda s, name: _with_criteria(s, panel.CRITERION.parse(name)) if name else s  # noqa: E731
            inputs.entry(new, None, add, t, "criterion.new", label=t("experts.new_criterion"))
        with right:
            remove = partial(edits.without_rows, name="comparisons", match={"criterion": criterion})
            inputs.action(t("experts.remove_criterion"), remove, t, "criterion.remove", icon=":material/delete:")
