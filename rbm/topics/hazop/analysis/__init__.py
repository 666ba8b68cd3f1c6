"""The HAZOP worksheet, the safety functions and the ALARP measures."""
