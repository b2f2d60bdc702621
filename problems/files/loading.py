"""The way in: from a file to its instances."""

import json
import os
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from ..instance import Instance
from ..table import from_json


def load(
    path: str | os.PathLike[str],
    *,
    problem: str | None = None,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> list[Instance]:
    """Every instance in a file."""
    lines = Path(path).read_text("utf-8").splitlines()
    return [from_json(json.loads(line, parse_float=Decimal)) for line in lines if line.strip()]
