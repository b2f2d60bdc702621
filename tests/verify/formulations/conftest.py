import highspy
import pytest


@pytest.fixture(autouse=True, scope="module")
def fresh_highs():
    """HiGHS keeps the thread count of a process's first solve, and these tests solve in ours."""
    highspy.Highs.resetGlobalScheduler(True)
