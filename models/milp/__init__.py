"""Models for MILP solvers, through PuLP."""
