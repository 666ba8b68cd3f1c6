"""What follows at once from the tables, for the checks and the analysis alike."""

from rbm.topics.risk.lookups.experts import completed_comparisons

# When the first table changes, the second is worked out again.
FOLLOWING = (("experts", "comparisons", completed_comparisons),)
