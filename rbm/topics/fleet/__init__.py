"""The list of machines, their families and their meters. Every other topic points to it."""
