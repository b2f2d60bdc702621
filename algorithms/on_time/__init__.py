"""The tuned engine behind `exact` and `fptas` for tardy jobs, with or without family setups.

It picks the heaviest set of jobs that can all be on time in due-date order. A Lagrangian bound
(relaxation.py) decides most jobs (core.py). A dynamic program over the rest runs from both ends
and meets in the middle (bidirectional.py). docs/proofs.md has the argument.
"""
