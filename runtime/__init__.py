"""Limits, and processes that can be killed. Nothing here knows of scheduling."""
