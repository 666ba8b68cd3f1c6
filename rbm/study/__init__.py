"""What a study is: its tables, their declarations, its settings and their checks."""
