"""One matcher for all tables: the `header` is found once, each column's `profiles` and `headings` are scored against
the `fields` of each kind of sheet, one assignment is solved (`assigning`), and the best kind is chosen (`kinds`).
"""
