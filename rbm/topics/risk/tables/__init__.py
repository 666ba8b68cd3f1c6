"""The declarations of the register, the experts and the surveys."""
