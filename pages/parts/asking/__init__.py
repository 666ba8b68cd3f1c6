"""Getting the experts' answers: by link, in a workshop, by workbook or by online form."""
