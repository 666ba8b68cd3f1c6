"""How much evidence is enough."""

HEADER_SEARCH = 40  # The rows with something in them that may hold the header.
SAMPLE = 300  # The rows by which a column is judged.
SHORT_WORDS = 3  # A longer text is no subheading, grade or class.
TYPO = 0.8  # How alike a heading must be to a known one.
SAME_HEADINGS = 0.8  # The share of headings in common from which a sheet is one that the study remembers.

# Shares of a column's values.
BORNE_OUT = 0.5  # Of the kind that the heading promises: terms, scores, readable cells.
MOSTLY = 0.8  # Of one kind, from which the values speak without the heading or against it.
LABELS = 0.9  # Codes or numbers, from which a column holds no prose.
OTHER_SCALE = 0.5  # Unreadable ratings, from which the scale is asked about instead of leaving them out.
REPEATED = 0.9  # A sheet's modes that another has, from which it adds none of its own.
SAME_STEP = 0.5  # The same, from which a sheet with other columns is another step of one analysis.
UNRATED_MODES = 0.7  # Rows after a gap that read as modes, from which they are no legend.

MOST_WORDS = 30  # Distinct words of a column that the user can be asked about.
STRAY_GAP = 100  # A lone cell after more blank rows than this is no part of the table.
FOOTER = 12  # The most rows that signatures take.
SURELY_PERCENT = 5  # A smaller figure may be a share above 100%.
