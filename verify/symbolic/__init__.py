"""Proofs: the target runs on symbolic numbers, and z3 judges each of its paths."""

PROOF_SECONDS = 600.0  # the default time limit; here, so that `--help` can show it at once
