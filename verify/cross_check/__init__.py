"""The cross-check: every method against the oracle, the solvers and the others."""
