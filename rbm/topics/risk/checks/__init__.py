"""What can be wrong in the register, the experts and the surveys."""

from rbm.topics.risk.checks import experts, modes, surveys

CHECKS = (*modes.CHECKS, *experts.CHECKS, *surveys.CHECKS)
