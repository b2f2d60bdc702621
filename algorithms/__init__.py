"""Combinatorial methods, a folder a problem. They are run by name, through `verify.solve`."""

__all__: list[str] = []
