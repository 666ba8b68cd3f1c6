"""How a failure mode is named wherever it appears alone: by its equipment and what goes wrong."""

from collections.abc import Iterable, Sequence

from rbm.present.blocks import Field
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.text import fold, short
from rbm.topics.fleet.tables import MACHINES
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.lookups.machines import scope_of
from rbm.topics.risk.tables.modes import MODES

_PLACE, _AXIS = 36, 40  # Characters: of an equipment's or an item's name, and of a whole name on an axis.


def place(mode: Ranked) -> str | None:
    """Its equipment and item, such as "Pump P-101 › Seal"."""
    return " › ".join(dict.fromkeys(filter(None, (mode.equipment, mode.item)))) or None


def description(mode: Ranked, most: int = 60) -> str:
    """Such as "Relief valve · Does not open". A place that the mode's own words already name is not said twice."""
    words = short(mode.failure_mode, most)
    places = dict.fromkeys(
        name for name in (mode.equipment, mode.item) if name and f" {fold(name)} " not in f" {fold(words)} "
    )
    return " · ".join(filter(None, (" › ".join(short(name, _PLACE) for name in places), words)))


def descriptions(study: Study, modes: Iterable[Ranked], most: int = 90) -> list[str]:
    """For a list. The equipment is left out where the whole register has the same."""
    alone = len({mode.equipment for mode in ranking(study).modes}) == 1 < len(ranking(study).modes)
    return [description(mode._replace(equipment=None) if alone else mode, most) or mode.code for mode in modes]


def mode_name(mode: Ranked, most: int = 60) -> str:
    """Its description and its code, which tells alike modes apart."""
    return f"{described} ({mode.code})" if (described := description(mode, most)) else mode.code


def axis_name(mode: Ranked) -> str:
    """A name short enough for a chart's axis. It takes the item, unless the mode's own words begin with that."""
    words = fold(mode.failure_mode or "")
    where = mode.item if mode.item and fold(mode.item)[:6] not in words else mode.equipment
    text = short(mode.failure_mode, _AXIS - min(len(where or ""), _AXIS // 2))
    if where and len(where) > (room := _AXIS - len(text)):  # Its end is often its tag.
        where = f"{where[: room - 7].rstrip()}…{where[-6:].lstrip()}"
    described = " · ".join(filter(None, (where, text)))
    return f"{described} ({mode.code})" if described else mode.code


def code_name(study: Study, code: str | None) -> str:
    """The name of the mode with that code; the code itself where the register lacks it."""
    mode = ranking(study).by_code.get(code or "")
    return mode_name(mode) if mode else code or ""


def named(study: Study, t: Language, codes: Iterable[str], most: int = 3) -> str:
    """Modes in a sentence. Their names may hold commas, so semicolons part them."""
    codes = list(codes)
    shown = codes if len(codes) <= most + 1 else codes[:most]
    names = "; ".join(code_name(study, code) for code in shown)
    return t("modes.and_more", names=names, count=len(codes) - len(shown)) if len(shown) < len(codes) else names


@step
def mode_names(study: Study) -> dict[str, str]:
    """Each code with its name, in rank order, for a drop-down."""
    return {mode.code: mode_name(mode) for mode in ranking(study).modes}


def mode_fields(t: Language, modes: Sequence[Ranked | None], width: int | None = None) -> tuple[Field, ...]:
    """The columns that say which mode a row is about, besides its code: the equipment if any has one, and the mode."""
    places = [mode and place(mode) for mode in modes]
    equipment = Field(t.show(MODES.column("equipment").label), places, key="equipment")
    described = [mode and mode.failure_mode for mode in modes]
    text = Field(t.show(MODES.column("failure_mode").label), described, width=width, key="failure_mode")
    return (equipment, text) if any(places) else (text,)


def code_field(t: Language, codes: Sequence[str | None]) -> Field:
    return Field(t.show(MODES.column("code").label), codes, key="code")


def machines_field(study: Study, t: Language, codes: Sequence[str]) -> tuple[Field, ...]:
    """How many machines each mode is for, where any is for a family."""
    scopes = [scope_of(study, code) for code in codes]
    field = Field(t.show(MACHINES.label), [scope.size for scope in scopes], "integer", key="machines")
    return (field,) if any(scope.shared for scope in scopes) else ()
