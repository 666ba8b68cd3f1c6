"""One mode's strategy in words and as a chart. The plan sums them up."""
