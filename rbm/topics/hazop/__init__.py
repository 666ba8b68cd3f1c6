"""Whether each danger is under control: HAZOP, SIL and ALARP."""
