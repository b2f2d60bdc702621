"""The exhaustive oracle: every answer is tried, and no paper is believed."""
