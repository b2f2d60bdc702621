"""The papers' errata, replayed, and their experiments, rerun."""
