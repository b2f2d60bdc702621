"""The registry of methods, `solve`, fronts, and what counts as proof of an optimum."""
