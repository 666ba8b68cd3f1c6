"""Whether to keep the machine or replace it."""
