"""Experts' links, on both databases."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sql

from pages.parts.asking.card import Event
from pages.parts.asking.expert import _Visit
from pages.parts.hosting import Site
from pages.parts.workspace import Workspace
from rbm.store import Limits, Missing, StoreError, form
from rbm.store.database import INVITATIONS, REPLIES
from rbm.store.links import DAY
from rbm.store.studies import Store
from rbm.store.values import View
from rbm.study.checks import check
from rbm.study.edits import with_row, without_rows
from rbm.study.problems import errors
from rbm.topics.risk.edits import forms, lasting_keys
from rbm.topics.risk.edits.answering import RATINGS
from rbm.topics.risk.tables.surveys import TERMS
from tests.store.panel import cells, invited, pump
from tests.support import ROOT

ANA = "Ana Ruiz"


@pytest.fixture
def store(database_url):
    yield (opened := Store(database_url))
    opened.database.engine.dispose()


@pytest.fixture
def site(database_url):
    yield (opened := Site(database_url, own=False))
    opened.store.database.engine.dispose()


def say(store, token, code, **said):
    key = next(card.key for card in store.invitations.open(token).cards if card.code == code)
    store.invitations.reply(token, key, said)


def tab(site, saved):
    space = Workspace.at({"study": saved.token}, site, "en")
    space.refresh(site)
    return space


def test_twenty_experts_at_once_lose_nothing_while_the_owner_edits(store, site):
    names, modes = [f"Expert {n}" for n in range(20)], [{"code": f"M{n}"} for n in range(8)]
    saved, tokens = invited(store, pump(names, modes=modes))
    owner = tab(site, saved)

    def term(expert, code, question):
        return TERMS[(names.index(expert) + int(code[1:]) + 3 * RATINGS.index(question)) % 7]

    def answer(expert):
        for card in store.invitations.open(tokens[expert]).cards:
            for question in RATINGS:
                store.invitations.reply(tokens[expert], card.key, {question: term(expert, card.code, question)})

    with ThreadPoolExecutor(20) as pool:
        running, edits = [pool.submit(answer, name) for name in names], 0
        while not all(job.done() for job in running) or edits < 3:
            owner.edit(owner.study.replace(settings={"title": f"Edit {(edits := edits + 1)}"}), site)
            owner.try_again()
            owner.refresh(site)
        assert [job.result() for job in running] == [None] * 20
    owner.refresh(site)
    for study in (owner.study, tab(site, saved).study):
        assert study.setting("title") == f"Edit {edits}"
        for question in RATINGS:
            assert cells(study, question) == {
                (e, m["code"]): term(e, m["code"], question) for e in names for m in modes
            }
    assert owner.record.saved.token == saved.token and not owner.study.has("clashes")


def test_a_tab_that_only_watches_the_answers_does_not_fork_one_that_edits(store, site):
    saved, tokens = invited(store, pump())
    watching, editing = tab(site, saved), tab(site, saved)
    say(store, tokens[ANA], "P1", probability="high")
    watching.refresh(site)
    assert cells(watching.study, "probability") == {(ANA, "P1"): "high"} and not watching.unsaved
    editing.edit(editing.study.replace(settings={"title": "Edited"}), site)
    assert (editing.place(), store.newest(saved.token)) == ({"study": saved.token}, 2)


def test_an_answer_outlasts_undo_and_the_owners_correction_outlasts_a_reload(store, site):
    saved, tokens = invited(store, pump())
    owner = tab(site, saved)
    owner.edit(without_rows(owner.study, "modes", {"code": "P1"}), site)
    store.invitations.reply(tokens[ANA], lasting_keys.keys(saved.study, "modes")["P1"], {"severity": "low"})
    owner.refresh(site)
    assert not owner.study.has("severity")
    owner.undo(site)
    owner.refresh(site)
    assert cells(owner.study, "severity") == {(ANA, "P1"): "low"}
    owner.edit(with_row(owner.study, "severity", {"code": "P1"}, {ANA: "high"}), site)
    say(store, tokens[ANA], "P2", severity="medium")
    assert cells(tab(site, saved).study, "severity") == {(ANA, "P1"): "high", (ANA, "P2"): "medium"}


def test_renaming_breaks_no_link_and_a_new_mode_is_asked_too(store, site):
    saved, tokens = invited(store, pump())
    before, owner = store.invitations.open(tokens[ANA]), tab(site, saved)
    renamed = with_row(owner.study, "experts", {"expert": ANA}, {"expert": "A. R."})
    renamed = with_row(renamed, "modes", {"code": "P1"}, {"code": "X", "failure_mode": "Drips"})
    owner.edit(with_row(renamed, "modes", {"code": "P1"}, {"failure_mode": "Another"}), site)
    store.invitations.reply(tokens[ANA], before.cards[0].key, {"probability": "low"})
    assert cells(tab(site, saved).study, "probability") == {("A. R.", "X"): "low"}
    after = store.invitations.open(tokens[ANA])
    assert after.expert == "A. R."
    assert [card.failure_mode for card in after.cards] == ["Drips", "Bearing seizes", "Winding burns", "Another"]


def test_undoing_a_renaming_from_before_the_links_breaks_none(store, site):
    owner = tab(site, store.create(pump()))
    owner.edit(with_row(owner.study, "experts", {"expert": ANA}, {"expert": "Anita"}), site)
    owner.edit(with_row(owner.study, "modes", {"code": "P1"}, {"code": "X"}), site)
    owner.keep(site)
    asked = {lasting_keys.keys(owner.study, "experts")["Anita"]: forms.first_round(owner.study, RATINGS, ["Water"])}
    (token,) = store.invitations.create(owner.record.saved.token, asked, None).values()
    say(store, token, "X", probability="low")
    owner.undo(site)
    owner.undo(site)
    owner.refresh(site)
    assert cells(owner.study, "probability") == {(ANA, "P1"): "low"}
    assert [card.code for card in store.invitations.open(token).cards] == ["P1", "P2"]


def test_a_wrong_expired_closed_or_revoked_link_is_missing_and_its_answers_stay(database_url):
    now = [1e9]
    store = Store(database_url, clock=lambda: now[0])
    saved, tokens = invited(store, pump([ANA]), days=7)
    token, links = tokens[ANA], store.invitations
    name, mode = links.of(saved.token)[0].id, links.open(token).cards[0].key
    links.reply(token, mode, {"probability": "low"})

    def refused(token, state):
        for use in (lambda: links.open(token), lambda: links.reply(token, mode, {"probability": "high"})):
            with pytest.raises(Missing):
                use()
        assert links.of(saved.token)[0].state == state

    for wrong in ("", token[:-1], saved.token, name):
        refused(wrong, "open")
    with pytest.raises(Missing):
        links.close(store.create(pump()).token, name)
    links.close(saved.token, name)
    refused(token, "closed")
    links.close(saved.token, name, False)
    assert links.version(token)
    now[0] += 7 * DAY
    refused(token, "expired")
    fresh = links.renew(saved.token, name, None)
    refused(token, "open")
    assert links.open(fresh).given == {(mode, "probability"): "low"}
    links.revoke(saved.token, name)
    refused(fresh, "revoked")
    assert cells(store.with_answers(saved).study, "probability") == {(ANA, "P1"): "low"}
    store.delete(saved.token)
    with store.database.transaction() as db:
        assert not db.execute(REPLIES.select()).all() + db.execute(INVITATIONS.select()).all()
    store.database.engine.dispose()


def test_nothing_leaks_to_another_expert_a_shared_link_or_the_database(store):
    saved, tokens = invited(store, pump())
    say(store, tokens[ANA], "P1", probability="very high", comment="secret remark")
    store.invitations.reply(tokens[ANA], "", {"suggestion": "secret idea"})
    saved = store.save(saved, store.with_answers(saved).study)
    seen = store.invitations.open(tokens["Luis Mora"])
    assert not seen.given and not seen.guide.tables
    assert not any(word in repr(seen) for word in ("Ana", "very high", "secret", saved.token))
    for anonymous in (True, False):
        view = store.links.create(saved.token, saved.study, View("overview", "en", {}, anonymous))
        snapshot = form.dumps(form.to_document(store.links.open(view)[1]))
        assert "very high" in snapshot and "secret" not in snapshot and "lasting_key" not in snapshot
    with store.database.transaction() as db:
        assert tokens[ANA] not in repr(db.execute(sql.select(INVITATIONS)).all())
    with pytest.raises(Missing):
        store.load(tokens[ANA])


def test_limits_and_what_no_form_would_send(store):
    saved, tokens = invited(store, pump())
    for said in ({"probability": "huge"}, {"weight": "1"}, {"age": "7"}, {"comment": "x" * (Limits.comment + 1)}):
        with pytest.raises(ValueError, match="not a reply"):
            store.invitations.reply(tokens[ANA], "", said)
    for number in range(Limits.suggestions):
        store.invitations.reply(tokens[ANA], "", {"suggestion": f"'; drop table {number}"})
    with pytest.raises(StoreError, match="too_many_suggestions"):
        store.invitations.reply(tokens[ANA], "", {"suggestion": "one more"})
    assert len(store.invitations.open(tokens[ANA]).given) == Limits.suggestions
    with pytest.raises(StoreError, match="too_many_invitations"):
        store.invitations.create(saved.token, {str(n): {} for n in range(Limits.invitations)}, None)


def test_a_profile_is_taken_in_unless_it_would_make_the_study_unsound(store):
    study = with_row(pump([ANA, "Luis"]), "experts", {"expert": "Luis"}, {"role": "wizard"})
    saved, tokens = invited(store, study)
    store.invitations.reply(tokens[ANA], "", {"role": '"engineer"', "experience_years": "12.125"})
    study = store.with_answers(saved).study
    assert (study.table("experts")["experience_years"], study.table("experts")["role"][0]) == ((12.125, None), None)
    assert not errors(check(study))


def test_an_answer_during_an_outage_is_refused_and_can_be_given_again(outage):
    store = Store(os.environ["RBM_DATABASE_URL"])
    saved, tokens = invited(store, pump())
    mode = store.invitations.open(tokens[ANA]).cards[0].key
    with outage(), pytest.raises(StoreError, match="down"):
        store.invitations.reply(tokens[ANA], mode, {"severity": "low"})
    store.invitations.reply(tokens[ANA], mode, {"severity": "high"})
    assert cells(store.with_answers(saved).study, "severity") == {(ANA, "P1"): "high"}
    store.database.engine.dispose()


def test_a_version_1_store_opens_and_takes_invitations(tmp_path):
    folder = ROOT / "tests" / "data" / "format_1"
    site = Site(f"sqlite:///{shutil.copy(folder / 'store.sqlite', tmp_path)}", own=False)
    owner = Workspace.at({"study": json.loads((folder / "tokens.json").read_text())["study"]}, site, "en")
    before = owner.study
    owner.keep(site)
    expert, key = next(iter(lasting_keys.keys(owner.study, "experts").items()))
    asked = {key: forms.first_round(owner.study, RATINGS)}
    (token,) = site.store.invitations.create(owner.record.saved.token, asked, None).values()
    say(site.store, token, code := before.table("modes")["code"][0], probability="very high")
    owner.refresh(site)
    assert cells(owner.study, "probability") == {**cells(before, "probability"), (expert, code): "very high"}
    assert all(owner.study.table(name) == table for name, table in before.tables.items() if name != "probability")


def test_a_new_round_closes_the_last_and_revoking_ends_all_of_one_experts_links(store):
    saved, first = invited(store, pump())
    keys, links = lasting_keys.keys(saved.study, "experts"), store.invitations
    second = links.create(saved.token, dict.fromkeys(keys.values(), forms.first_round(saved.study, RATINGS)), None, 2)
    assert not any(map(links.version, first.values())) and all(map(links.version, second.values()))
    links.revoke(saved.token, next(iter(second)))
    states = {(one.expert == keys[ANA], one.round, str(one.state)) for one in links.of(saved.token)}
    assert states == {(True, 1, "revoked"), (True, 2, "revoked"), (False, 1, "closed"), (False, 2, "open")}


def test_an_open_form_follows_the_study_and_saves_nothing_that_would_not_count(store, site, monkeypatch):
    monkeypatch.setattr("pages.parts.hosting.site", lambda: site)
    saved, tokens = invited(store, pump())
    visit = _Visit.at(tokens[ANA])
    study = with_row(without_rows(saved.study, "modes", {"code": "P1"}), "modes", {"code": "N1"}, {})
    saved = store.save(saved, study)
    visit.handle(Event("answer", visit.turn, "high", None))
    assert ([card.code for card in visit.form.cards], visit.status, visit.form.given) == (["P2", "M1", "N1"], "", {})
    visit.handle(Event("answer", visit.turn, "high", None))
    assert visit.status == "form.saved"
    store.save(saved, without_rows(study, "experts", {"expert": ANA}))
    visit.handle(Event("answer", visit.turn, "low", None))
    assert visit.gone and not visit.status
