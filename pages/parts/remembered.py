"""The private addresses that a browser has opened, kept in its local storage: some hosts drop cookies."""

import json
import re

import streamlit as st

from pages.parts import state

_MOST = 50
_TOKEN = re.compile(r"[\w-]{16,64}", re.ASCII)
_KEPT = 'JSON.parse(localStorage.getItem("rbm.studies") || "[]")'
# Storage may be switched off or full, which costs only the list.
_WRITE = f"""<script>try {{
  const [open, forgotten] = %s;
  const kept = [...new Set([...open, ...{_KEPT}])].filter((token) => !forgotten.includes(token));
  localStorage.setItem("rbm.studies", JSON.stringify(kept.slice(0, {_MOST})));
}} catch {{}}</script>"""
_READ = f"""export default ({{ data, setStateValue }}) => {{ try {{
  const kept = {_KEPT};
  if (kept.some((token) => !data.includes(token))) setStateValue("kept", kept);
}} catch {{}} }}"""


def write() -> None:
    """The open study is remembered, and those that were forgotten or deleted are not."""
    space = state.workspace()
    opened = [saved.token] if (saved := space.record.saved) else []
    if opened or space.forgotten:
        st.html(
            _WRITE % json.dumps([opened, sorted(filter(_TOKEN.fullmatch, space.forgotten))]),
            unsafe_allow_javascript=True,
        )


def read() -> None:
    """Add the browser's to the session's. That takes a run of its own, and only if it has any others."""
    space, told = state.workspace(), state.remember("told by the browser", list[str])
    reader = st.components.v2.component("rbm_remembered", js=_READ)
    known = sorted({*space.visited, *space.forgotten, *told})
    kept = reader(key="remembered", data=known, on_kept_change=lambda: None, width="content").get("kept")
    told[:] = [token for token in kept[:_MOST] if isinstance(token, str)] if isinstance(kept, list) else told
    space.visited |= set(filter(_TOKEN.fullmatch, told)) - space.forgotten
