import pytest
from support import data_folder

from schedcheck.problems import load
from schedcheck.verify import solve


def test_the_206_published_optima_of_pisinger():
    paths = sorted((data_folder() / "pisinger").glob("*/knapPI*"))
    instances = [instance for path in paths for instance in load(path)]
    assert len(instances) == 206
    assert [solve(x, "exact").value for x in instances] == [x.optimum for x in instances]


@pytest.mark.parametrize("size", [40, 50, 100])
@pytest.mark.slow
def test_the_or_library_instances(size):
    instances = load(data_folder() / "orlib-wt" / f"wt{size}.txt")
    assert [x.size for x in instances] == [size] * 125
    for instance in instances:
        results = [solve(instance, name) for name in ("exact", "cpsat-compact", "milp-compact")]
        assert not any(x.refuted for x in results)
        ((status, optimum),) = {(x.status, x.value) for x in results}
        assert status == "optimal"
        assert 10 * solve(instance, "fptas", eps="1/10").value <= 11 * optimum
