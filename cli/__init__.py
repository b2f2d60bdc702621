"""The `schedcheck` command: it parses, calls and prints."""

from .exits import main

__all__ = ["main"]
