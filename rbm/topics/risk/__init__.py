"""Which failures matter: the register, the experts and their answers, and the NPR ranking."""
