"""How the search is compiled. Nothing here knows about routing."""
