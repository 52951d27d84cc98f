"""Population-based search. Nothing here knows of containers."""
