"""What can be wrong in the register, the experts and the surveys."""
