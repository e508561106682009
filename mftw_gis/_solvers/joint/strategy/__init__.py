"""Which moves run when: the budget, the phases and the workers."""
