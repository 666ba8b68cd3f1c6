"""Makes a click wait for what was typed just before it, and brings what the click made into sight.

A new message is brought by itself. For anything else, draw it in `made`.
"""

from functools import cache
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


@cache
def _script() -> str:
    return f"<script>{Path(__file__).with_suffix('.js').read_text('utf-8')}</script>"


def watch() -> None:
    st.html(_script(), unsafe_allow_javascript=True)


def made(name: str, border: bool = False) -> DeltaGenerator:
    """A container that is scrolled to when a click makes one of that name appear."""
    return st.container(border=border, key=f"made-{name}")
