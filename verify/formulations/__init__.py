"""Users' own models as targets: solving them, and deciding whether they are at fault."""
