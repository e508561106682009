"""Jobs on a plan that already exists."""
