"""The container relocation problem: bays, plans, files and solvers."""
