"""Measurements against targets. `python -m benchmarks [PART...]` runs them; docs/benchmarks.md holds the figures."""
