"""The mathematics: numbers and arrays in and out, with no files and no wording."""
