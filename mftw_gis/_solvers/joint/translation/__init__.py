"""From a Problem to the search's records, and from those to a Plan."""
