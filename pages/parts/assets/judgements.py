"""AHP's judgements in words, and the Delphi panel."""

from functools import partial

import streamlit as st

from pages.parts import comparisons, editor, inputs, show, visitor
from rbm.present.judgements import ALL_JUDGEMENTS
from rbm.present.language import Language
from rbm.study.declare import Column
from rbm.study.model import Study
from rbm.study.text import Label
from rbm.topics.assets import edits as asset_edits
from rbm.topics.assets.analysis.ahp import consistency
from rbm.topics.assets.lookups import hierarchy
from rbm.topics.assets.present import ahp, delphi, names
from rbm.topics.assets.tables import specs


def _verdict(study: Study, t: Language, subject: str, of_assets: bool) -> None:
    """It is one element, so the judgements below keep their place."""
    with st.container():
        for found in consistency(study):
            if (found.subject, found.of_assets) == (subject, of_assets):
                (show.success if found.acceptable else show.warning)(ahp.verdict(study, t, found))


def _name(label: str) -> Column:
    return Column("name", Label(label, label))


def criteria(study: Study, t: Language, name: str) -> None:
    tree, word = hierarchy.tree(study), partial(names.criterion, t)
    left, right = st.columns([2, 1])
    with right:
        show.table(ahp.weights(study, t), t)
    with left:
        with st.container():
            parents = sorted(tree, key=bool)
            parent = (
                inputs.pick(t("assets.judgements"), parents, partial(ahp.matrix_name, t), "assets.parent")
                if len(tree) > 1
                else ""
            )
        _verdict(study, t, parent, of_assets=False)
        inputs.setting("consistency_limit", t, width=200)
    comparisons.pairs(
        tree[parent].items,
        tree[parent].given,
        partial(ahp.judgement_sentence, t, None),
        partial(asset_edits.with_criteria_judgement, parent),
        t,
        f"assets.criteria.{parent}",
        word=word,
        scale=ALL_JUDGEMENTS,
    )
    _change_criteria(study, t, parent)


@visitor.only(visitor.EDIT)
def _change_criteria(study: Study, t: Language, parent: str) -> None:
    tree, word = hierarchy.tree(study), partial(names.criterion, t)
    add, choose, split, remove = st.columns(4, vertical_alignment="bottom")
    with add:
        inputs.entry(
            _name(t("assets.new_criterion")),
            None,
            partial(asset_edits.with_criterion, parent=parent),
            t,
            "assets.criterion.new",
        )
    with choose:
        chosen = inputs.pick(t("assets.chosen_criterion"), tree[parent].items, word, "assets.criterion")
    with split:
        inputs.entry(
            _name(t("assets.new_part")),
            None,
            partial(asset_edits.with_criterion, parent=chosen),
            t,
            "assets.criterion.part",
        )
    with remove:
        change, last = partial(asset_edits.without_criterion, name=chosen), not parent and len(tree[""].items) == 1
        inputs.action(
            t("assets.remove_criterion"), change, t, "assets.criterion.remove", icon=":material/delete:", disabled=last
        )


def pairs(study: Study, t: Language, name: str) -> None:
    show.caption(t("assets.pairs_about", most=hierarchy.MOST))
    assets, compared = study.table("assets_ahp")["asset"], hierarchy.compared_assets(study)
    offered = list(dict.fromkeys([*hierarchy.leaves(study), *compared]))
    criterion = inputs.pick(t("judgement.criterion"), offered, partial(names.criterion, t), "assets.on")
    group, possible = compared.get(criterion), 2 <= len(assets) <= hierarchy.MOST
    if group:
        _verdict(study, t, criterion, of_assets=True)
        comparisons.pairs(
            [asset for asset in assets if asset in group.items],
            group.given,
            partial(ahp.judgement_sentence, t, criterion),
            partial(asset_edits.with_asset_judgement, criterion),
            t,
            f"assets.pairs.{criterion}",
            scale=ALL_JUDGEMENTS,
        )
        inputs.action(
            t("assets.stop_pairs"),
            partial(asset_edits.without_assets_compared, criterion=criterion),
            t,
            "assets.pairs.stop",
        )
    elif not possible:
        show.info(t("assets.pairs_need", most=hierarchy.MOST))
    if possible and (not group or len(group.items) < len(assets)):
        label, start = (
            t("assets.complete_pairs" if group else "assets.start_pairs"),
            partial(asset_edits.with_assets_compared, criterion=criterion),
        )
        inputs.action(label, start, t, "assets.pairs.start", type="primary")


def delphi_panel(study: Study, t: Language, name: str) -> None:
    show.caption(t("assets.delphi_about"))
    with st.container():
        if study.has("delphi"):
            show.text(delphi.sentence(study, t))
            words = {"all": t("assets.all_questions"), "open": t("assets.next_round")}
            view = inputs.pick(t("assets.delphi_view"), list(words), words.__getitem__, "assets.delphi", buttons=True)
            show.table(delphi.listing(study, t, view == "open"), t)
    show.heading(t("assets.answers"))
    experts = specs.DELPHI.extras(study.table("delphi"))
    editor.table("delphi", t, extras=() if experts else asset_edits.first_panel(t.code))
    inputs.action(
        t("assets.add_questions"), partial(asset_edits.with_questions, language=t.code), t, "assets.questions"
    )
    needed, add, choose, remove = st.columns(4, vertical_alignment="bottom")
    with needed:
        inputs.setting("delphi_concordance", t)
    if experts and visitor.may(visitor.EDIT):
        with add:
            inputs.entry(_name(t("assets.new_expert")), None, asset_edits.with_panellist, t, "assets.expert.new")
        with choose:
            expert = inputs.pick(t("experts.expert"), experts, str, "assets.expert")
        with remove:
            change = partial(asset_edits.without_panellist, name=expert)
            inputs.action(t("assets.remove_expert"), change, t, "assets.expert.remove", icon=":material/delete:")
