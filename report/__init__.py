"""Results as text, charts, HTML, JUnit XML, LaTeX and spreadsheets."""

from .saving import save

__all__ = ["save"]
