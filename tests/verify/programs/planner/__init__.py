from .rules import by_release

__all__ = ["by_release"]
