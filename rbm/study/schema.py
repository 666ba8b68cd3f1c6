"""Every table and setting that a study can have, gathered from the topics in `tables/`."""

from rbm.study.declare import Column, TableSpec
from rbm.study.tables import assets, costs, experts, hazop, modes, plan, review, surveys

# Each topic declares TABLES and SETTINGS.
TOPICS = (modes, experts, surveys, hazop, plan, costs, assets, review)

TABLES: dict[str, TableSpec] = {spec.name: spec for topic in TOPICS for spec in topic.TABLES}
SETTINGS: dict[str, Column] = {setting.name: setting for topic in TOPICS for setting in topic.SETTINGS}

# The version of the study's stored form, in workbooks and in the store.
FORMAT_VERSION = 1
