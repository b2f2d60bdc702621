"""CP-SAT and MILP encodings and their drivers. They are run by name, through `verify.solve`."""

__all__: list[str] = []
