"""A trial case for a planner who has no order data: a town's real doors, and the rest made up."""
