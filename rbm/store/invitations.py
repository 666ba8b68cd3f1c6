"""Experts' links, and what is said through them.

An expert never writes to the study. Each reply is a row of its own, with its invitation's next serial number, and
the study notes how far it has taken them in. So experts cannot clash with the owner or with each other, and a version
from before some replies takes them in again.
"""

import secrets
from collections.abc import Callable, Mapping
from contextlib import suppress

import sqlalchemy as sql

from rbm.store import Limits, Missing, StoreError, digest, form, new_token
from rbm.store.database import INVITATIONS, REPLIES, STUDIES, Database
from rbm.store.links import DAY
from rbm.store.values import COMMENT, PROFILE, SUGGESTION, Form, Invitation, LinkState, Reply
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.study.table import Table
from rbm.topics.risk.edits import forms, lasting_keys
from rbm.topics.risk.edits.answering import Answer, with_answers, with_profile
from rbm.topics.risk.edits.forms import Asked, Earlier
from rbm.topics.risk.tables.experts import EXPERTS
from rbm.topics.risk.tables.surveys import SURVEY_NAMES, TERMS

_I, _R = INVITATIONS.c, REPLIES.c
_REPLY = (_R.invitation, _R.mode, _R.question, _R.value)
_IN_ORDER = (_R.given, _I.round, _R.invitation, _R.serial)


class Invitations:
    """`owner` is a study's private token, and `token` an expert's. `load` gives the study with that key."""

    def __init__(
        self, database: Database, limits: Limits, now: Callable[[], int], load: Callable[[str], Study]
    ) -> None:
        self._database, self._limits, self._now, self._load = database, limits, now, load

    def create(self, owner: str, asked: Mapping[str, Asked], days: int | None, round_: int = 1) -> dict[str, str]:
        """A link for each expert, by their lasting key. Gives the tokens by invitation: they cannot be read back.

        The links of earlier rounds are closed.
        """
        study, now, tokens = digest(owner), self._now(), {}
        with self._database.transaction() as db:
            if not db.execute(STUDIES.update().where(STUDIES.c.key == study).values(used=now)).rowcount:
                raise Missing
            if db.execute(sql.select(sql.func.count()).where(_I.study == study)).scalar_one() + len(asked) > (
                self._limits.invitations
            ):
                raise StoreError("too_many_invitations")
            db.execute(INVITATIONS.update().where(_I.study == study, _I.round < round_).values(closed=True))
            for expert, questions in asked.items():
                tokens[name := f"i{secrets.token_hex(10)}"] = token = new_token()
                row = {"id": name, "study": study, "key": digest(token), "expert": expert, "round": round_}
                row |= {"created": now, "expires": days and now + days * DAY, "closed": False, "serial": 0}
                db.execute(INVITATIONS.insert().values(**row, asked=form.dumps(questions)))
        return tokens

    def of(self, owner: str) -> list[Invitation]:
        """All of the study's, oldest first."""
        listed = (c for c in _I if c.name != "asked")
        query = sql.select(*listed).where(_I.study == digest(owner)).order_by(_I.round, _I.created, _I.id)
        with self._database.transaction() as db:
            rows = db.execute(query).all() if self._database.has(INVITATIONS) else []
        return [Invitation(r.id, r.expert, r.round, r.created, r.expires, self._state(r), r.serial) for r in rows]

    def asked(self, owner: str, invitation: str) -> Asked:
        """What it asks, which never changes."""
        with self._database.transaction() as db:
            if (text := db.scalar(sql.select(_I.asked).where(_I.study == digest(owner), _I.id == invitation))) is None:
                raise Missing
        return _asked(text)

    def replies(self, owner: str, invitation: str) -> list[Reply]:
        with self._database.transaction() as db:
            return _replies(db, _I.study == digest(owner), _I.id == invitation)

    def close(self, owner: str, invitation: str, closed: bool = True) -> None:
        """Stop taking answers, or with `closed` false take them again."""
        self._change(owner, invitation, closed=closed)

    def revoke(self, owner: str, invitation: str) -> None:
        """End every link of its expert for good. What was said through them stays."""
        with self._database.transaction() as db:
            if (
                expert := db.scalar(sql.select(_I.expert).where(_I.study == digest(owner), _I.id == invitation))
            ) is None:
                raise Missing
            db.execute(INVITATIONS.update().where(_I.study == digest(owner), _I.expert == expert).values(key=None))

    def renew(self, owner: str, invitation: str, days: int | None) -> str:
        """A new token in place of its last one. The expert goes on where they stopped."""
        token = new_token()
        self._change(owner, invitation, key=digest(token), closed=False, expires=days and self._now() + days * DAY)
        return token

    def open(self, token: str) -> Form:
        """Raises Missing alike for a wrong, expired, closed or revoked link, and for that of a deleted expert."""
        with self._database.transaction() as db:
            there = self._database.has(INVITATIONS)
            if not there or (row := db.execute(INVITATIONS.select().where(*self._working(token))).first()) is None:
                raise Missing
            replies = _replies(db, _I.id == row.id)
        study = self._load(row.study)
        if (expert := lasting_keys.names(study, "experts").get(row.expert)) is None:
            raise Missing
        given = {(reply.mode, reply.question): reply.value for reply in replies}
        return Form(expert, row.round, forms.guide_only(study), forms.cards(study, _asked(row.asked)), given)

    def version(self, token: str) -> int | None:
        """That of the study, for an open form to follow it. None if the link does not work."""
        query = sql.select(STUDIES.c.version).join(INVITATIONS, _I.study == STUDIES.c.key).where(*self._working(token))
        with self._database.transaction() as db:
            return db.scalar(query) if self._database.has(INVITATIONS) else None

    def reply(self, token: str, mode: str, said: Mapping[str, str | None]) -> None:
        """Save, all or none, what an expert says of a mode, by question. A profile and a suggestion have no mode.

        Raises Missing if the link no longer works, and ValueError for what no form would send.
        """
        for question, value in said.items():
            self._check(question, value)
        with self._database.transaction() as db:
            # The update locks the invitation, so its serial numbers are committed in their order.
            if not db.execute(INVITATIONS.update().where(*self._working(token)).values(serial=_I.serial + 1)).rowcount:
                raise Missing
            name, serial = db.execute(sql.select(_I.id, _I.serial).where(_I.key == digest(token))).one()
            if SUGGESTION in said:
                made = sql.select(sql.func.count()).where(_R.invitation == name, _R.question == SUGGESTION)
                if db.execute(made).scalar_one() >= self._limits.suggestions:
                    raise StoreError("too_many_suggestions")
                mode = str(serial)
            row = {"invitation": name, "mode": mode, "serial": serial, "given": self._now()}
            db.execute(REPLIES.delete().where(_R.invitation == name, _R.mode == mode, _R.question.in_(said)))
            db.execute(REPLIES.insert(), [{**row, "question": q, "value": value} for q, value in said.items()])

    def taken_in(self, owner: str, study: Study) -> Study:
        """The study with the answers and profiles that it has not yet taken in; the very same if there are none."""
        marks = study.table("answers_taken")
        taken = dict(zip(marks["invitation"], marks["taken"], strict=True))
        experts, codes = lasting_keys.names(study, "experts"), lasting_keys.names(study, "modes")
        ahead = {i.id: i for i in (self.of(owner) if experts else ()) if i.serial > taken.get(i.id, 0)}
        if not (ahead := {name: i for name, i in ahead.items() if i.expert in experts}):
            return study
        with self._database.transaction() as db:
            fresh = _replies(db, sql.or_(*(sql.and_(_I.id == name, _R.serial > taken.get(name, 0)) for name in ahead)))
        answers = []
        for name, mode, question, value in fresh:
            expert = experts[ahead[name].expert]
            if question in SURVEY_NAMES and mode in codes:
                answers.append(Answer(expert, codes[mode], question, value))
            elif question in PROFILE and value is not None:
                study = with_profile(study, expert, {question: EXPERTS.column(question).kind.parse(form.loads(value))})
        taken |= {name: invitation.serial for name, invitation in ahead.items()}
        marks = Table({"invitation": list(taken), "taken": list(taken.values())})
        return with_answers(study, answers).replace({"answers_taken": marks})

    def _check(self, question: str, value: str | None) -> None:
        if question in SURVEY_NAMES:
            sound = value is None or value in TERMS
        elif question in PROFILE:  # Its value is JSON.
            sound = False
            with suppress(Invalid, StoreError):
                sound = value is None or EXPERTS.column(question).kind.parse(form.loads(value)) is not None
        else:
            sound = question in (COMMENT, SUGGESTION)
        if not sound or len(value or "") > self._limits.comment or "\0" in (value or ""):
            raise ValueError(f"not a reply to {question!r}")

    def _change(self, owner: str, invitation: str, **values: object) -> None:
        with self._database.transaction() as db:
            update = INVITATIONS.update().where(_I.study == digest(owner), _I.id == invitation)
            if not db.execute(update.values(values)).rowcount:
                raise Missing

    def _working(self, token: str) -> tuple[sql.ColumnElement[bool], ...]:
        return _I.key == digest(token), sql.not_(_I.closed), sql.or_(_I.expires.is_(None), _I.expires > self._now())

    def _state(self, row: sql.Row) -> LinkState:
        if row.key is None:
            return LinkState.REVOKED
        return (
            LinkState.EXPIRED
            if row.expires and row.expires <= self._now()
            else LinkState.CLOSED
            if row.closed
            else LinkState.OPEN
        )


def _asked(text: str) -> Asked:
    return {mode: {q: was and Earlier(*was) for q, was in asked.items()} for mode, asked in form.loads(text).items()}


def _replies(db: sql.Connection, *where: sql.ColumnElement[bool]) -> list[Reply]:
    query = sql.select(*_REPLY).join(INVITATIONS, _I.id == _R.invitation).where(*where).order_by(*_IN_ORDER)
    return [Reply(*row) for row in db.execute(query)]
