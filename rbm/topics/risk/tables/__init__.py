"""The declarations of the register, the experts and the surveys."""

from rbm.topics.risk.tables import asking, experts, modes, surveys

TABLES = tuple(spec for module in (modes, experts, surveys, asking) for spec in module.TABLES)
SETTINGS = (*modes.SETTINGS, *experts.SETTINGS, *surveys.SETTINGS, *asking.SETTINGS)
