"""The HAZOP worksheet, the safety functions with their designs, and the ALARP measures."""

from rbm.topics.hazop.tables import measures, sif, worksheet

TABLES = (worksheet.HAZOP, sif.SIF, sif.DESIGN, sif.RISK_GRAPH, measures.MEASURES)
SETTINGS = measures.SETTINGS
