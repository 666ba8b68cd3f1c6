"""The machines' rows, the list that a log or a plan proposes, and the news."""
