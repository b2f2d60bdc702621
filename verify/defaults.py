"""The defaults of a search, apart from its code so that `--help` can show them at once."""

SEARCH_SECONDS = 10.0
CALL_SECONDS = 2.0
MEMORY_MB = 2000
MAX_NUMBER = 10**9  # so that sums of them fit the 64-bit integers and the floats of any target
