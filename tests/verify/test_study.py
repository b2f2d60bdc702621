from collections import Counter

from support import as_json

from schedcheck.problems import Bicriteria
from schedcheck.verify.papers.huo import FULL, SIZES, paper_instance
from schedcheck.verify.papers.huo_figures import HEURISTICS, published


def test_the_instances_follow_the_papers_design():
    drawn = [paper_instance(number, 0, clamp=False) for number in range(0, FULL, 25)]
    assert set(Counter((table, jobs.size) for table, jobs in drawn).values()) == {5}
    assert {jobs.size for _, jobs in drawn} == set(SIZES)
    assert any(min(jobs.d) < 0 for _, jobs in drawn)
    assert all(min(paper_instance(number, 0, clamp=True)[1].d) >= 0 for number in range(24))
    for table, jobs in drawn:
        assert max(jobs.p) <= (10 if table in (2, 4) else 50)
        if table < 4:  # each deadline is d + T*
            least = Bicriteria(p=jobs.p, d=jobs.d, variant="P3").criteria(
                sorted(range(jobs.size), key=jobs.d.__getitem__)
            )[1]
            assert {last - due for last, due in zip(jobs.deadline, jobs.d, strict=True)} == {least}


def test_the_published_counts_add_up():
    figures = published()
    for table in (2, 3, 4, 5):
        for name in HEURISTICS:
            small, large, both = (
                figures[table, group, name] for group in ("small", "large", "all")
            )
            assert (small.optimal + large.optimal, small.solved + large.solved) == (
                both.optimal,
                both.solved,
            )
    assert sum(750 - figures[table, "all", "hybrid"].solved for table in (2, 3, 4, 5)) == 38


def test_a_sample_is_proved_and_the_composite_is_best():
    result = as_json("study", "huo", "--instances", 24, "--clamp")
    assert (result["instances"], result["unproved"], len(result["rows"])) == (24, 0, 4 * 3 * 7)
    best = {
        (x["table"], x["group"]): x["optimal"]
        for x in result["rows"]
        if x["heuristic"] == "composite"
    }
    assert all(x["optimal"] <= best[x["table"], x["group"]] <= x["solved"] for x in result["rows"])
