"""How much evidence is enough. `tests/importing/test_thresholds.py` has a sheet on each side of every one."""

# What a layout scores, by the reason for which a recogniser offers it. The columns that it explains break ties.
SCORES = {
    "told": 100,  # The user said so, now or of an earlier sheet.
    "matrix": 95,  # The same names across and down, with judgements between.
    "named": 90,  # It is named after a table, and has that table's columns.
    "named_worksheet": 89,  # It is named as the register is, and has a worksheet's columns.
    "form": 85,  # A row a respondent, and questions that hold codes.
    "terms": 80,  # Codes down the side, and answers beside them.
    "log": 78,  # Dated rows, with two signs of work orders among the headings.
    "refers": 75,  # A table whose "failure modes" are only codes.
    "failure_modes": 70,  # A heading says "failure mode" or "RPN".
    "stamped": 65,  # A form's time columns, and answers on a scale.
    "scored": 62,  # Assets with a score and a class, and no failures.
    "by_year": 61,  # Years across the top, and kinds of cost down the side.
    "headings": 60,  # Enough headings are known, and the values bear them out.
    "classed": 57,  # Assets with a class and no score, under the word "criticality".
    "names_assets": 55,  # It lists the assets of the work orders beside it.
    "name_only": 50,  # It is named after a table whose columns it lacks, and will be refused for that.
    "bare_list": 40,  # Only a column of failure modes.
    "few_headings": 30,
    "values": 20,  # No heading is known, but the values look like ratings.
}
SURE = 50  # Under this score, the user is asked.

HEADER_SEARCH = 40  # The rows with something in them that may hold the header.
SAMPLE = 300  # The rows by which a column is judged.
HEADING_WORDS = 14  # A longer text is no heading.
SHORT_WORDS = 3  # A longer text is no subheading, grade or class.
TYPO = 0.8  # How alike a heading must be to a known one.
SAME_HEADINGS = 0.8  # The share of headings in common from which a sheet is one that the study remembers.
ENOUGH_COLUMNS = 5  # So many of a table's columns tell it among any number of others.

# Shares of a column's values.
FIGURES = 0.3  # Figures, from which a column under a rating's heading is a rating.
TYPED = 0.4  # Readable, from which a column is the date, interval or status that its heading says.
BORNE_OUT = 0.5  # Of the kind that the heading promises: terms, scores, readable cells.
MOSTLY = 0.8  # Of one kind, from which the values speak without the heading or against it.
LABELS = 0.9  # Codes or numbers, from which a column holds no prose.
PRODUCT = 0.8  # Rows in which the ratings multiply to the RPN, from which that names a column.
OTHER_SCALE = 0.5  # Unreadable ratings, from which the scale is asked about instead of leaving them out.
REPEATED = 0.9  # A sheet's modes that another has, from which it adds none of its own.
SAME_STEP = 0.5  # The same, from which a sheet with other columns is another step of one analysis.
UNRATED_MODES = 0.7  # Rows after a gap that read as modes, from which they are no legend.

MOST_WORDS = 30  # Distinct words of a column that the user can be asked about.
STRAY_GAP = 100  # A lone cell after more blank rows than this is no part of the table.
FOOTER = 12  # The most rows that signatures take.
SURELY_PERCENT = 5  # A smaller figure may be a share above 100%.
