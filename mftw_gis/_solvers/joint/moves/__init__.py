"""The changes that a step tries."""
