"""Results in words, numbers, tables and charts, in English and Spanish."""
