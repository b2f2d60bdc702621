"""The tuned engine behind `exact` and `fptas` for tardy jobs, with or without family setups.

It picks the heaviest set of jobs that can all be on time in due-date order. A Lagrangian bound
fixes most jobs and prunes the dynamic program over the rest; docs/proofs.md has the argument.
"""
