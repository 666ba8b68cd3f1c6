"""Edits of the asset models that reach several rows or tables."""

from collections.abc import Callable
from itertools import combinations

from rbm.study import edits
from rbm.study.judgements import judgement_between
from rbm.study.model import Study
from rbm.study.problems import Invalid
from rbm.study.schema import TABLES
from rbm.study.table import Cells, Table
from rbm.study.text import fold
from rbm.topics.assets.lookups import hierarchy
from rbm.topics.assets.lookups.points import model_of
from rbm.topics.assets.lookups.scales import RESERVED, in_study
from rbm.topics.assets.tables import specs
from rbm.topics.assets.tables.models import AHP, CUSTOM, HOTEL, MODELS
from rbm.topics.fleet.lookups import Machine, fleet, in_service

_DEFAULT_ROWS = {"asset_scales": specs.scale_rows, "asset_matrices": specs.matrix_rows, "asset_zones": specs.zone_rows}


def _kept(table: Table, keep: Callable[[Cells], bool]) -> Table:
    return table.take(index for index, row in enumerate(table.rows) if keep(row))


def _without_columns(table: Table, *names: str) -> Table:
    return Table({name: table[name] for name in table.names if name not in names})


def with_defaults(study: Study, table: str, model: str, factor: str | None = None) -> Study:
    """The study with the default rows of a model, or of one factor, in that table of scales, matrices or zones."""

    def meant(row: Cells) -> bool:
        return row["model"] == model and factor in (None, row.get("factor"))

    rows: list[Cells] = [row for row in study.table(table).rows if not meant(row)]
    rows += filter(meant, _DEFAULT_ROWS[table](MODELS[model]))
    order = [(name, known) for name, declared in MODELS.items() for known in (None, *declared.by_name)]
    rows.sort(key=lambda row: order.index((row["model"], row.get("factor"))))
    return study.replace({table: Table.from_rows(rows)})


def _explicit(study: Study) -> Study:
    """The study with its criteria written out and spelt one way, ready to be edited."""
    if study.has("criteria"):
        return study.replace({name: hierarchy.named(study, name) for name in ("criteria", "asset_comparisons")})
    return _with_tree(study, hierarchy.tree(study))


def _with_tree(study: Study, tree: dict[str, hierarchy.Group]) -> Study:
    """Pairs with no judgement start as equals. A criterion with no sibling gets a row of its own."""
    rows: list[Cells] = []
    for parent, group in tree.items():
        rows += [{"criterion": group.items[0], "parent": parent or None}] if len(group.items) == 1 else []
        rows += [
            {
                "criterion": a,
                "other": b,
                "judgement": judgement_between(group.given, a, b) or "1",
                "parent": parent or None,
            }
            for a, b in combinations(group.items, 2)
        ]
    study = study.replace({"criteria": Table.from_rows(rows)})
    assets = study.table(AHP.table)
    return study.replace({AHP.table: assets.including(hierarchy.leaves(study))})


def with_criterion(study: Study, name: str | None, parent: str = "") -> Study:
    if not name:
        return study
    tree, name = hierarchy.tree(study), specs.CRITERION.parse(name)
    if any(fold(item) == fold(name) for group in tree.values() for item in group.items):
        raise Invalid("name_in_use")
    if fold(name) in RESERVED:
        raise Invalid("reserved_name")
    tree.setdefault(parent, hierarchy.Group()).items.append(name)
    return _with_tree(study, tree)


def without_criterion(study: Study, name: str) -> Study:
    """Its sub-criteria, judgements and ratings go with it."""
    study = _explicit(study)
    tree, gone = hierarchy.tree(study), [name]
    for item in gone:
        gone += tree.pop(item, hierarchy.Group()).items
    for group in tree.values():
        group.items = [item for item in group.items if item not in gone]
    columns = (*gone, *(f"{item}_measured" for item in gone))
    pairs = _kept(study.table("asset_comparisons"), lambda row: row["criterion"] not in gone)
    study = study.replace({AHP.table: _without_columns(study.table(AHP.table), *columns), "asset_comparisons": pairs})
    return _with_tree(study, {parent: group for parent, group in tree.items() if group.items})


def with_criteria_judgement(parent: str, study: Study, one: str, other: str, judgement: str) -> Study:
    tree = hierarchy.tree(study)
    tree[parent].given.pop((other, one), None)
    tree[parent].given[one, other] = judgement
    return _with_tree(study, tree)


def with_asset_judgement(criterion: str, study: Study, one: str, other: str, judgement: str) -> Study:
    study = study.replace({"asset_comparisons": hierarchy.named(study, "asset_comparisons")})
    study = edits.without_rows(study, "asset_comparisons", {"criterion": criterion, "asset": other, "other": one})
    match = {"criterion": criterion, "asset": one, "other": other}
    return edits.with_row(study, "asset_comparisons", match, {"judgement": judgement})


def with_assets_compared(study: Study, criterion: str) -> Study:
    """The study with a judgement for every pair of assets: new ones from the ratio of their ratings, or as equals."""
    assets = study.table(AHP.table)
    given = hierarchy.compared_assets(study).get(criterion, hierarchy.Group()).given
    rows = []
    for (one, a), (other, b) in combinations(zip(assets["asset"], assets.column_or_blank(criterion), strict=True), 2):
        strength = min(9, round(max(a / b, b / a))) if a and b else 1
        judgement = f"1/{strength}" if strength > 1 and a < b else f"{strength}"
        if judgement_between(given, one, other) is None:
            rows.append({"criterion": criterion, "asset": one, "other": other, "judgement": judgement})
    return study.replace({"asset_comparisons": study.table("asset_comparisons").with_rows(rows)})


def without_assets_compared(study: Study, criterion: str) -> Study:
    pairs = _kept(hierarchy.named(study, "asset_comparisons"), lambda row: row["criterion"] != criterion)
    assets = study.table(AHP.table)
    return study.replace({"asset_comparisons": pairs, AHP.table: assets.including([criterion])})


def without_factor(study: Study, name: str) -> Study:
    """The study without a factor of the own formula: its scale and its columns."""
    measured = in_study(study, CUSTOM.name).by_name[name].measured
    scales = _kept(study.table("custom_scales"), lambda row: fold(row["factor"]) != fold(name))
    assets = _without_columns(study.table(CUSTOM.table), name, measured)
    return study.replace({"custom_scales": scales, CUSTOM.table: assets})


def first_panel(language: str) -> list[str]:
    """Headings for a panel that has no experts yet."""
    return [f"{specs.PANELLIST.label.of(language)} {number}" for number in range(1, 6)]


def with_questions(study: Study, language: str) -> Study:
    """The study with a Delphi question for each factor of each hotel asset."""
    table = study.table("delphi")
    asked = {(fold(row["asset"]), row["factor"]) for row in table.rows}
    names = {fold(name): name for name in (*study.table(HOTEL.table)["asset"], *table["asset"])}
    rows = [{"asset": name, "factor": f} for key, name in names.items() for f in HOTEL.by_name if (key, f) not in asked]
    table = table.with_rows(rows)
    panel = specs.DELPHI.extras(table) or first_panel(language)
    return study.replace({"delphi": table.including(panel)})


def with_panellist(study: Study, name: str | None) -> Study:
    table = study.table("delphi")
    if not name:
        return study
    if any(fold(name) in TABLES["delphi"].column(column).spellings for column in table.names):
        raise Invalid("name_in_use")
    return study.replace({"delphi": table.including([name])})


def without_panellist(study: Study, name: str) -> Study:
    return study.replace({"delphi": _without_columns(study.table("delphi"), name)})


def template(study: Study, name: str, language: str) -> tuple[list[str], Study, dict[str, list[str]]]:
    """What a model's template holds: its tables, the study without its assets, and the columns that users name."""
    model = model_of(study, name)
    tables = [model.table, *model.tables]
    tables += ["asset_scales"] if any(factor.levels for factor in MODELS[name].factors) else []
    tables += ["asset_matrices" if model.matrix else "asset_zones"] if model.scored else []
    columns = [column for f in model.factors for column in (f.name, *([f.measured] if f.bands else []))]
    panel = list(specs.DELPHI.extras(study.table("delphi"))) or first_panel(language)
    return tables, study.replace({model.table: Table(), "delphi": Table()}), {model.table: columns, "delphi": panel}


def unrated_machines(study: Study, name: str) -> list[Machine]:
    """Those in service that the model has no row for, of their own or of their family."""
    listed = fleet(study)
    rated = {one.id for asset in study.table(MODELS[name].table)["asset"] for one in listed.named(None, asset)}
    return [machine for machine in in_service(study, listed.machines) if machine.id not in rated]


def with_machines(study: Study, name: str) -> Study:
    table = MODELS[name].table
    rows = ({"asset": machine.code, "group": machine.family} for machine in unrated_machines(study, name))
    return study.replace({table: study.table(table).with_rows(rows)})
