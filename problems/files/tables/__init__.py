"""Tables of jobs: from cells to instances, and back. `reading.py` is the way in."""
