"""The joint search for a large case: regions of neighbouring vehicles, with shifting borders."""
