"""Replaying a plan's day with delays, from its layers alone."""
