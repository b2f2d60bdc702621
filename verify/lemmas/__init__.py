"""Lemmas: claims that some optimal schedule has a property."""
