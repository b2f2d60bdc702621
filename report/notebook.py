"""The entry point by which results show themselves in a notebook."""

from .contents import blocks_of
from .page import fragment


def as_html(result: object) -> str:
    return fragment(blocks_of(result))
