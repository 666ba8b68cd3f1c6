"""Pairwise judgements chosen as sentences: the widget for any items, and the experts' tab."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import combinations

import streamlit as st

from pages.parts import inputs, show
from rbm.present.judgements import ALL_JUDGEMENTS, ODD_JUDGEMENTS
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.declare import Column
from rbm.study.judgements import judgement_between
from rbm.study.kinds import Judgement
from rbm.study.model import Study
from rbm.topics.risk.edits.method import with_judgement
from rbm.topics.risk.lookups.experts import completed_comparisons, judgements, weight_source
from rbm.topics.risk.present import experts as wording
from rbm.topics.risk.tables import experts

_ALL_PAIRS_UP_TO = 6  # With more items, one item's pairs are shown at a time.


def pairs(
    names: Sequence[str],
    given: Mapping[tuple[str, str], str],
    sentence: Callable[[str, str, str], str],
    change: Callable[[Study, str, str, str], Study],
    t: Language,
    key: str,
    word: Callable[[str], str] = str,
    scale: Sequence[str] = ODD_JUDGEMENTS,
) -> None:
    """A drop-down of sentences for each pair. `sentence` and `change` end in the arguments (one, other, judgement)."""

    def judge(one: str, other: str, study: Study, judgement: str) -> Study:
        return change(study, one, other, judgement)

    shown = list(combinations(names, 2))
    if len(names) > _ALL_PAIRS_UP_TO:
        chosen = inputs.pick(t("experts.pairs_of"), names, word, "pairs_of")
        shown = [(chosen, other) for other in names if other != chosen]
    columns = st.columns(2)
    for index, (one, other) in enumerate(shown):
        value = judgement_between(given, one, other) or "1"
        offered = sorted({*scale, value}, key=lambda judgement: (-Judgement.ratio(judgement), judgement))
        with columns[2 * index >= len(shown)]:
            inputs.entry(
                experts.COMPARISONS.column("judgement"),
                value,
                partial(judge, one, other),
                t,
                f"{key}.{one}.{other}",
                label=t("judgement.pair", one=word(one), other=word(other)),
                choices={judgement: sentence(one, other, judgement) for judgement in offered},
                help=None,
            )


def _with_criteria(study: Study, *criteria: str) -> Study:
    return study.replace({"comparisons": completed_comparisons(study, criteria)})


def _with_judgement(criterion: str, study: Study, one: str, other: str, judgement: str) -> Study:
    return with_judgement(study, criterion, one, other, judgement)


def one_pair(study: Study, t: Language, key: str, criterion: str, expert: str, other: str) -> None:
    sentence, change = partial(wording.judgement_sentence, t, criterion), partial(_with_judgement, criterion)
    pairs((expert, other), judgements(study)[criterion], sentence, change, t, key, scale=ALL_JUDGEMENTS)


def draw(study: Study, t: Language) -> None:
    names, given = study.table("experts")["expert"], judgements(study)
    if len(names) < 2:
        show.caption(t("experts.need_two"))
        return
    if weight_source(study) == "typed":
        show.warning(t("experts.overruled"))
    if not given:
        show.caption(t("experts.no_comparisons"))
        inputs.action(
            t("experts.start_comparing"),
            lambda s: _with_criteria(s, *experts.PROFILE_COLUMNS),
            t,
            "compare",
            type="primary",
        )
        return
    word = partial(experts.CRITERION.text, language=t.code)
    criterion = inputs.pick(t("judgement.criterion"), list(given), word, "criterion", buttons=True)
    sentence = partial(wording.judgement_sentence, t, criterion)
    pairs(names, given[criterion], sentence, partial(_with_judgement, criterion), t, f"judgement.{criterion}")
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        new = Column("criterion", experts.COMPARISONS.column("criterion").label)
        add = lambda s, name: _with_criteria(s, experts.CRITERION.parse(name)) if name else s  # noqa: E731
        inputs.ask(new, None, add, t, "criterion.new", label=t("experts.new_criterion"))
    with right:
        remove = partial(edits.without_rows, name="comparisons", match={"criterion": criterion})
        inputs.action(t("experts.remove_criterion"), remove, t, "criterion.remove", icon=":material/delete:")
