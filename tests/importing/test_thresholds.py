"""A made-up sheet on each side of every threshold, so that none can move unnoticed."""

from itertools import pairwise

import pytest

from rbm.importing import thresholds
from rbm.importing.layout import Correction
from tests.importing.files import reading, study_of, typed, xlsx

NAMES = [f"Leak of {letter}{other}" for letter in "abcdefghijklmnopqrst" for other in "abcdefghijklmnopqrst"]


def first(*lines, name="a.csv", **options):
    return reading(typed(name, *lines), **options).layouts[0]


def keys(source, **options):
    return {problem.key for problem in reading(source, **options).problems}


def column(heading, cells, head="Failure mode|S", rest="7"):
    return first(f"{head}|{heading}", *(f"{name}|{rest}|{cell}" for name, cell in zip(NAMES, cells, strict=False)))


def mixed(count, one, other, total=20):
    return [other] * (total - count) + [one] * count


def two_sheets(shared, head, cells):
    main = [["Failure mode", "S", "O", "D"], *([name, 7, 4, 3] for name in NAMES[:20])]
    return xlsx("a.xlsx", A=main, B=[head, *([name, *cells] for name in NAMES[20 - shared : 40 - shared])])


def remembered(shared):
    head = ["Was", "Arg", *(f"Spalte {name[-2:]}" for name in NAMES[:18])]
    said = {"*": Correction("modes", roles={0: "failure_mode", 1: "severity"})}
    study = study_of(typed("a.csv", "|".join(head), "Leck|7"), corrections=said)
    return first("|".join(head[:shared]), "Riss|8", base=study).remembered


def after_a_gap(count):
    rows = ("Failure mode|Cause|S|O", "Leak|Wear|7|4", "", *mixed(count, "Crack|Age||", "Remote|||", 10), "")
    return "legend" not in first(*rows).fates.values()


def signed(count):
    return (
        "signature"
        in first(
            "Failure mode|S|O", "Leak|7|4", "", "Approved by the board|1|1", *["x|1|1"] * (count - 1)
        ).fates.values()
    )


PROSE, OTHERS = "the operator hears it in time", "|".join(NAMES[:9])
# The threshold: what it decides, a case in which that holds, and the nearest in which it does not.
CASES = {
    "SURE": (lambda name: first("name|colour", "Oil|red", name=name).shape == "costs", "costs.csv", "a.csv"),
    "HEADER_SEARCH": (lambda n: first(*["Notes"] * n, "Failure mode|S|O", "Leak|7|4").shape == "modes", 39, 40),
    "SAMPLE": (lambda n: column("D", [""] * n + [PROSE]).roles.get(2) != "detection", 299, 300),
    "HEADING_WORDS": (lambda n: 2 in column(" ".join(["the"] * (n - 1) + ["occurrence"]), [3]).roles, 14, 15),
    "SHORT_WORDS": (lambda n: 2 in column("Occurrence", [" ".join(["zug"] * n)]).roles, 3, 4),
    "TYPO": (lambda word: 2 in column(word, ["Wear of the seal"]).roles, "Cauze", "Cavze"),
    "SAME_HEADINGS": (remembered, 16, 15),
    "ENOUGH_COLUMNS": (
        lambda n: (
            first(
                "|".join(["option", "age", "salvage", "life", "horizon"][:n]) + f"|{OTHERS}", "A" + "|5" * (n + 8)
            ).shape
            == "options"
        ),
        5,
        4,
    ),
    "FIGURES": (lambda n: column("Detection", mixed(n, 3, PROSE)).roles[2] == "detection", 6, 5),
    "TYPED": (lambda n: 2 in column("Deadline", mixed(n, "2027-03-01", PROSE)).roles, 8, 7),
    "BORNE_OUT": (lambda n: 2 in column("RPN", mixed(n, 21, PROSE)).roles, 10, 9),
    "MOSTLY": (lambda n: 2 not in column("Causes", mixed(n, 123, PROSE)).roles, 16, 15),
    "LABELS": (
        lambda n: 3 not in column("Effects", mixed(n, "E1", PROSE), "Failure mode|S|Effect", "7|Mess").roles,
        18,
        17,
    ),
    "PRODUCT": (lambda n: 3 in column("Zug", mixed(n, 4, 5), "Failure mode|S|RPN", "7|28").roles, 16, 15),
    "OTHER_SCALE": (lambda n: "other_scale" in {p.key for p in column("O", mixed(n, "B", 4)).problems}, 10, 9),
    "REPEATED": (lambda n: "beside_worksheet" in keys(two_sheets(n, ["Failure mode", "RPN"], [84])), 18, 17),
    "SAME_STEP": (lambda n: "sheet_joined" in keys(two_sheets(n, ["Failure mode", "Cause"], ["Wear"])), 10, 9),
    "UNRATED_MODES": (after_a_gap, 7, 6),
    "MOST_WORDS": (lambda n: bool(column("Occurrence", [name[-2:] for name in NAMES[20 : 20 + n]]).words), 30, 31),
    "STRAY_GAP": (lambda n: first("Failure mode|S|O", "Leak|7|4", *[""] * n, "x").rows == [1], 101, 100),
    "FOOTER": (signed, 12, 13),
    "SURELY_PERCENT": (
        lambda n: "read_as_percent" in keys(typed("experts.csv", "expert|weight", f"A|{n}", "B|2")),
        5,
        4.9,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_each_side_of_a_threshold(name):
    holds, inside, outside = CASES[name]
    assert (holds(inside), holds(outside)) == (True, False)


def test_every_threshold_has_its_cases():
    assert {name for name in vars(thresholds) if name.isupper()} == {*CASES, "SCORES"}


def test_no_number_of_columns_outweighs_a_better_reason():
    assert all(better - worse >= 1 for better, worse in pairwise(thresholds.SCORES.values()))
    assert [reason for reason, score in thresholds.SCORES.items() if score < thresholds.SURE] == [
        "bare_list",
        "few_headings",
        "values",
    ]
