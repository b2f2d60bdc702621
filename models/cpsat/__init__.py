"""Models for CP-SAT, which computes in 64-bit integers."""
