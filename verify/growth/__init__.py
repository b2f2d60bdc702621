"""Running time: how a target's steps grow with the jobs, the numbers and 1/ε."""
