"""Parts of a page, for those who may use them.

The shared widgets look after themselves: a box or a table is locked, and a button that edits is left out. A part that
is pointless without them is marked here. Whatever a page draws, the workspace refuses what the role does not allow.
"""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from pages.parts import state
from pages.parts.roles import Right

P = ParamSpec("P")
EDIT, RECORD, SHARE = Right.EDIT, Right.RECORD, Right.SHARE


def may(right: Right) -> bool:
    return state.workspace().role.may(right)


def locked() -> bool:
    """For a widget of a page's own that edits the study."""
    return not may(EDIT)


def only(right: Right) -> Callable[[Callable[P, object]], Callable[P, None]]:
    """Marks a part that is drawn only for those with that right."""

    def marked(draw: Callable[P, object]) -> Callable[P, None]:
        @wraps(draw)
        def drawn(*args: P.args, **kwargs: P.kwargs) -> None:
            if may(right):
                draw(*args, **kwargs)

        return drawn

    return marked
