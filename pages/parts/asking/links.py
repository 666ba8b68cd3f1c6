"""The owner's side of the experts' links: making them, sending them, and seeing what comes back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

import streamlit as st

from pages.parts import hosting, notices, show, state
from pages.parts.asking import confidence, returns
from pages.parts.asking.expert import PARAMETER
from pages.parts.asking.returns import Returned
from rbm.present.language import Language
from rbm.store import StoreError
from rbm.store.values import Invitation, LinkState
from rbm.study import ids
from rbm.study.model import Study
from rbm.topics.risk.analysis import agreement, rounds
from rbm.topics.risk.edits import forms, lasting_keys
from rbm.topics.risk.edits.answering import QUESTIONS
from rbm.topics.risk.edits.forms import Asked
from rbm.topics.risk.present import asking

_DAYS = (7, 30, 90, 0)  # 0: until it is closed.
_LOOK_EVERY = 10  # Seconds between looks for new answers.
_COLOURS = {LinkState.OPEN: "blue", LinkState.CLOSED: "gray", LinkState.EXPIRED: "orange", LinkState.REVOKED: "gray"}


@dataclass
class _Made:
    """The tokens made in this session, by invitation: the store cannot give them back. One of them is `shown`."""

    tokens: dict[str, str]
    shown: str | None = None


def _made() -> _Made:
    return state.remember("invitations", lambda: _Made({}))


def draw(t: Language) -> None:
    if hosting.only_here():
        show.warning(t("ask.only_here"))
    space = state.workspace()
    if space.trouble in ("down", "missing"):
        show.error(t("ask.failed", reason=notices.reason(space.trouble, t)))
        return
    try:
        owner = space.record.saved.token if space.record.saved else ""
        invitations = hosting.site().store.invitations.of(owner) if owner else []
        back = returns.gathered(owner, invitations)
        with st.container():
            for returned in back:
                _row(owner, returned, t)
        _first_round(back, t)
        _next_round(back, t)
        returns.changes(back, t)
        returns.remarks(back, t)
        if any(invitation.state == LinkState.OPEN for invitation in invitations):
            _watch(owner, invitations)
    except StoreError as error:
        show.error(t("ask.failed", reason=notices.reason(error.reason, t)))


@st.fragment(run_every=_LOOK_EVERY)
def _watch(owner: str, seen: list[Invitation]) -> None:
    """Draws nothing, but runs the page again when an answer has come."""
    try:
        changed = hosting.site().store.invitations.of(owner) != seen
    except StoreError:
        return
    if changed and state.value("watched") is seen:  # Not in the page's own run, or a busy panel would never let it end.
        st.rerun()
    state.put("watched", seen)


def _days(t: Language, key: str) -> int | None:
    def word(days: int) -> str:
        return t("share.days", days=days) if days else t("ask.no_end")

    return st.selectbox(t("ask.lasts"), _DAYS, 1, word, key=f"{key}.{t.code}", width=220) or None


def _invite(asked: Callable[[Study], Mapping[str, Asked]], days: int | None, round_: int) -> None:
    """`asked` gives each expert's questions, by name."""
    space, site = state.workspace(), hosting.site()
    space.keep(site)
    if space.unsaved or space.record.saved is None:
        raise StoreError(space.trouble or "missing")
    keys = lasting_keys.keys(space.study, "experts")
    by_key = {keys[expert]: questions for expert, questions in asked(space.study).items()}
    tokens = site.store.invitations.create(space.record.saved.token, by_key, days, round_)
    _made().tokens |= tokens
    _made().shown = next(iter(tokens), None)
    st.rerun()


def _first_round(back: Sequence[Returned], t: Language) -> None:
    study = state.study()
    modes, experts = study.table("modes"), study.table("experts")["expert"]
    lacking = [name for name in experts if name not in {returned.expert for returned in back}]
    with st.expander(t("ask.more_links"), bool(lacking)) if back else st.container():
        show.text(t("ask.links_about"))
        key = f"ask.who.{ids.mark(repr((experts, len(back))))}.{t.code}"
        who = st.multiselect(t("ask.who"), experts, lacking, key=key, placeholder=t("common.choose"))
        known, systems = list(dict.fromkeys(modes["system"])), dict[str, list[str | None]]()
        if len(known) > 1 and st.toggle(t("ask.by_system"), key="ask.by_system"):
            for name in who:
                systems[name] = st.multiselect(
                    show.md(name),
                    known,
                    format_func=lambda system: system or t("ask.no_system"),
                    key=f"ask.systems.{name}",
                    placeholder=t("ask.all_modes"),
                )
        if typed := sum(None not in ranks for ranks in zip(modes["frequency"], modes["severity"], strict=True)):
            show.caption(t("ask.typed", count=typed))
        questions = QUESTIONS[confidence.chosen()]
        with st.container(horizontal=True, vertical_alignment="bottom"):
            days = _days(t, "ask.days")
            if st.button(t("ask.make"), "ask.make", type="primary", icon=":material/link:", disabled=not who):
                _invite(
                    lambda s: {name: forms.first_round(s, questions, systems.get(name, ())) for name in who}, days, 1
                )


def _next_round(back: Sequence[Returned], t: Language) -> None:
    if not (disputed := agreement.second_round(state.study())):
        return
    study, number = state.study(), max((returned.invitation.round for returned in back), default=1) + 1
    last = [returned for returned in back if returned.invitation.round == number - 1]
    if number > 2 and not any(r.replies for r in last) and any(r.invitation.state == LinkState.OPEN for r in last):
        return
    experts = study.table("experts")["expert"]
    revoked = {r.expert for r in back} - {r.expert for r in back if r.invitation.state != LinkState.REVOKED}
    usual = [name for name in rounds.next_round(study) if name not in revoked]
    with st.expander(t("ask.round_title", number=number)):
        show.text(t("ask.round_about", count=len(disputed), modes=len({asked.mode.code for asked in disputed})))
        key = f"ask.round_who.{ids.mark(repr((experts, usual, number)))}.{t.code}"
        who = st.multiselect(t("ask.who"), experts, usual, key=key, placeholder=t("common.choose"))
        if waiting := [r.expert for r in back if r.invitation.state == LinkState.OPEN and r.done < r.total]:
            show.caption(t("ask.unfinished", names=t.join(dict.fromkeys(waiting))))
        if any(sum(term >= 0 for term in asked.answers) < 3 for asked in disputed):
            show.caption(t("ask.small_panel"))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            days = _days(t, "ask.round_days")
            if st.button(t("ask.make_round", number=number), "ask.round", icon=":material/replay:", disabled=not who):
                _invite(lambda s: rounds.next_round(s, who), days, number)


def _row(owner: str, returned: Returned, t: Language) -> None:
    invitation, made = returned.invitation, _made()
    name, shown = show.md(returned.expert), made.shown == invitation.id
    with st.container(border=True, gap="xsmall", key=f"invitation-{invitation.id}"):
        with st.container(horizontal=True, vertical_alignment="center"):
            round_ = f" · {t('ask.round', number=invitation.round)}" if invitation.round > 1 else ""
            st.markdown(f"**{name}**{round_}", width=240)
            done = t("ask.progress", done=returned.done, total=returned.total)
            st.progress(returned.done / (returned.total or 1), done, width=260)
            st.markdown(f":{_COLOURS[invitation.state]}-badge[{t(f'ask.state.{invitation.state}')}]", width="stretch")
            if st.button(t("ask.hide" if shown else "ask.show"), f"ask.show.{invitation.id}"):
                made.shown = None if shown else invitation.id
                st.rerun()
        if shown:
            if invitation.state == LinkState.OPEN and (token := made.tokens.get(invitation.id)):
                _message(returned, f"{hosting.home('surveys')}/?lang={t.code}&{PARAMETER}={token}", t)
            elif invitation.state == LinkState.OPEN:
                show.caption(t("ask.not_shown"))
            _controls(owner, invitation, t)


def _message(returned: Returned, url: str, t: Language) -> None:
    again = any(any(questions.values()) for questions in returned.asked.values())
    text = asking.message(
        state.study(), returned.expert, returned.total, returned.invitation.round if again else 1, url, t
    )
    with st.container(horizontal=True):
        st.html(f'<img src="{asking.qr_code(url)}" width="190" alt="{t("ask.qr")}">', width=190)
        with st.container():
            st.code(text, language=None, wrap_lines=True)
            with st.container(horizontal=True):
                st.link_button(t("ask.whatsapp"), f"https://wa.me/?text={quote(text, safe='')}", icon=":material/chat:")
                mail = f"mailto:?subject={quote(t('form.tab'))}&body={quote(text, safe='')}"
                st.link_button(t("ask.mail"), mail, icon=":material/mail:")
            show.caption(t("ask.send_now"))


def _controls(owner: str, invitation: Invitation, t: Language) -> None:
    invitations, name, tokens = hosting.site().store.invitations, invitation.id, _made().tokens

    def pressed(what: str) -> bool:
        return st.button(t(f"ask.control.{what}"), f"ask.{what}.{name}", help=show.md(t(f"ask.control_help.{what}")))

    with st.container(horizontal=True, vertical_alignment="center"):
        if invitation.state in (LinkState.OPEN, LinkState.CLOSED) and pressed(
            "close" if invitation.state == LinkState.OPEN else "reopen"
        ):
            invitations.close(owner, name, invitation.state == LinkState.OPEN)
            st.rerun()
        if pressed("renew"):
            tokens[name] = invitations.renew(owner, name, _DAYS[1] if invitation.expires else None)
            st.rerun()
        if invitation.state != LinkState.REVOKED and pressed("revoke"):
            invitations.revoke(owner, name)
            st.rerun()
        if invitation.expires and invitation.state != LinkState.REVOKED:
            show.caption(t("share.until", when=hosting.when(invitation.expires, t)))
