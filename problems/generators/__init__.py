"""Seeded instances, their shapes, and instances that are known to be hard."""
