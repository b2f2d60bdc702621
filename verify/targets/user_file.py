"""The name under which a target's file runs.

A process that the target starts by `spawn` or `forkserver` imports this module to find the
target's functions, and gets the target's file in its place.
"""

import json
import os

from .importing import FILE_VARIABLE, run_file

if FILE_VARIABLE in os.environ:
    run_file(*json.loads(os.environ[FILE_VARIABLE]))
