"""Studies and results as workbooks, CSV and calendars."""
