import gc

import pytest


@pytest.fixture(autouse=True)
def no_collection_callbacks():
    """Hypothesis leaves one that keeps a total, which the prover takes for the target's state."""
    kept, gc.callbacks[:] = list(gc.callbacks), []
    yield
    gc.callbacks[:] = kept
