"""The plan as linked records: their layout, how they are edited, and how an edit is taken back."""
