"""Running time: targets whose cost is a known function, and then real ones."""

import math
from fractions import Fraction
from random import Random

import pytest
from support import EXAMPLES

from schedcheck import check, save
from schedcheck.algorithms.batch_delivery.faults import doubling_jobs
from schedcheck.algorithms.batch_delivery.steiner_zhang_fptas import PRINTED, REPAIRED, adp
from schedcheck.problems import InputError
from schedcheck.problems.core import exact_json
from schedcheck.problems.core.formula import Formula
from schedcheck.problems.names import PROBLEMS
from schedcheck.problems.own.choosing import chosen_problem
from schedcheck.verify.growth import meters
from schedcheck.verify.growth.families import families
from schedcheck.verify.growth.measuring import measure_growth
from schedcheck.verify.growth.results import JOBS, Growth, Point, Series
from schedcheck.verify.search.space import EPSILONS, Space
from schedcheck.verify.stored import stored_result
from schedcheck.verify.targets.answers import TargetOutput
from schedcheck.verify.targets.runner import Effort, Limits, Runner

CLAIMS = EXAMPLES / "claims.py"
SPACE = Space(PROBLEMS["tardy-jobs"], epsilons=EPSILONS)


class Simulated(Runner):
    """A target that takes `steps(n, the largest length, 1/ε)` steps, and runs none of them."""

    cold, clock = False, 0.0

    def __init__(self, steps, hidden=None, counted=True):
        super().__init__(Limits(2, 1000))
        self.output.close()
        self.steps, self.hidden, self.counted, self.cases = steps, hidden or steps, counted, []

    def _cost(self, function, case):
        self.cases.append(case)
        return 50 + int(function(case.instance.size, max(case.instance.p), 1 / (case.eps or 1)))

    def measure(self, case, most_lines):
        lines = self._cost(self.steps, case) * self.counted
        return Effort("hang" if lines > most_lines else "finished", 0, lines)

    def replies(self, cases, deadline):
        seconds = self._cost(self.hidden, cases[0]) / 10**8
        self.clock += min(seconds, self.limits.seconds)
        yield TargetOutput("hang" if seconds > self.limits.seconds else "finished")

    def read(self, returned, convention, instance):
        raise NotImplementedError

    def stop(self):
        pass


@pytest.fixture
def measured(monkeypatch):
    def measure(runner, time=None, space=SPACE):
        monkeypatch.setattr(meters, "_childrens_seconds", lambda: runner.clock)
        return measure_growth(runner, space, time and Formula.parse(time), families(0))

    return measure


@pytest.mark.parametrize("counted", [True, False], ids=["steps", "time"])
@pytest.mark.parametrize(
    ("steps", "looks"),
    [
        (lambda n, top, k: 5 * n * n * k, "polynomial"),
        (lambda n, top, k: n**5 * k**3, "polynomial"),
        (lambda n, top, k: 9 * n * n * k * math.log(top + 1) ** 2, "polynomial"),
        (lambda n, top, k: 9 * n * min(2**n, 4 * n * n * k), "polynomial"),
        (lambda n, top, k: 30 * min(2**n, (n / 5) ** 7 * k**2), "polynomial"),
        (lambda n, top, k: 3 * n * min(n * top, 8 * n * n * k), "polynomial"),
        (lambda n, top, k: n * (1000 if n > 20 else 10), "polynomial"),
        (lambda n, top, k: 3 * n * n * top, "pseudo-polynomial"),
        (lambda n, top, k: 50 * n * top**0.5, "pseudo-polynomial"),
        (lambda n, top, k: 10 * 2**n, "exponential"),
        (lambda n, top, k: 10 * n * n + 1.25**n, "exponential"),
        (lambda n, top, k: n * math.factorial(n), "exponential"),
        (lambda n, top, k: n ** min(k, n), "exponential"),
    ],
)
def test_how_a_known_cost_looks(measured, steps, looks, counted):
    growth = measured(Simulated(steps, counted=counted))
    assert (growth.looks, growth.polynomial) == (looks, looks == "polynomial")
    assert growth.measure == ("steps" if counted else "processor time")


@pytest.mark.parametrize(
    ("steps", "time", "within"),
    [
        (lambda n, top, k: 5 * n * n * k, "n**2/eps", True),
        (lambda n, top, k: 5 * n * n * k * math.log(n), "n**2/eps", True),
        (lambda n, top, k: 5 * n * k, "n**4/eps**2", True),
        (lambda n, top, k: 9 * n * min(2**n, n * n * k), "n**3/eps", True),
        (lambda n, top, k: n * n * top, "n * sum(p)", True),
        (lambda n, top, k: n * 2**n, "n * 2**n", True),
        (lambda n, top, k: 5 * n**3 * k, "n**2/eps", False),
        (lambda n, top, k: 5 * n * n * k * k, "n**2/eps", False),
        (lambda n, top, k: 5 * n * n * k, "n**2", False),
        (lambda n, top, k: n * n + 40 * n, "n log n", False),
        (lambda n, top, k: n * top, "n**3", False),
        (lambda n, top, k: n * n * min(2**n, n * top), "n * sum(p)", False),
    ],
)
def test_only_a_clear_excess_counts_against_a_formula(measured, steps, time, within):
    growth = measured(Simulated(steps), time)
    assert (growth.within_formula, not growth.breach) == (within, within)


@pytest.mark.parametrize("seed", range(3))
def test_a_cost_that_varies_by_instance_casts_no_doubt_on_its_worst_case(measured, seed):
    def steps(n, top, k):
        return n * n * 30 ** Random(f"{seed}/{n}/{top}").random()

    assert measured(Simulated(steps), "n**2", Space(SPACE.problem)).within_formula


def test_work_inside_builtins_shows_in_processor_time(measured):
    runner = Simulated(lambda n, top, k: 9 * n, hidden=lambda n, top, k: n * n)
    growth = measured(runner, "n log n")
    assert [x.measure for x in growth.series if x.excess] == ["processor time"]
    assert Growth.from_json(exact_json.loads(exact_json.dumps(growth.to_json()))) == growth


def test_a_cost_that_is_cubic_in_the_numbers_is_still_measured(measured):
    growth = measured(Simulated(lambda n, top, k: n * n * top**3 / 50), space=Space(SPACE.problem))
    assert growth.looks == "pseudo-polynomial"


def test_the_users_limits_are_kept(measured):
    runner, eps = Simulated(lambda n, top, k: n), Fraction(1, 7)
    space = Space(SPACE.problem, ("common-due-date",), size=5, epsilons=(eps,), max_time=1000)
    measured(runner, space=space)
    assert runner.cases
    assert all(x.size == 5 and space.contains(x) and e == eps for x, e in runner.cases)


def test_the_machines_stay_the_same_while_the_jobs_grow():
    space = Space(chosen_problem("R||Cmax"))
    assert {x.instance(space, n, 1000).m for x in families(0) for n in (4, 40, 200)} == {2}


@pytest.mark.parametrize(("steps", "polynomial"), [(PRINTED, False), (REPAIRED, True)])
def test_the_printed_adp_is_exponential_on_the_family_of_sz6(steps, polynomial):
    def states(size):
        instance = doubling_jobs(size)
        return adp(instance, Fraction(instance.w[-1]), Fraction(1), steps).peak_states

    points = tuple(Point(size, states(size)) for size in (8, 10, 12))
    assert Series(JOBS, "", "SZ6", points).polynomial == polynomial


def test_an_exact_algorithm_is_no_scheme_though_its_ratio_holds(tmp_path):
    result = check(f"{CLAIMS}:never_rounds", "tardy-jobs", "fptas", instances=20)
    assert (result.verdict, result.to_json()["growth"]["polynomial"]) == ("holds", False)
    save(result, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "looks exponential in the number of jobs" in page
    assert "The cost of a call" in page


def test_our_own_scheme_looks_polynomial():
    assert check("fptas", "tardy-jobs", instances=5).growth.polynomial


def test_a_false_time_is_undecided_and_stays_so_in_the_store(tmp_path):
    target, store = f"{CLAIMS}:shortest_first", tmp_path / "run.db"
    result = check(target, "1||sum C_j", "exact", time="n log n", instances=20, store=store)
    assert (result.verdict, result.counterexample) == ("undecided", None)
    assert "grows faster than n log n" in result.reason
    assert (stored_result(store).reason, stored_result(store).growth) == (
        result.reason,
        result.growth,
    )


def test_growth_is_null_unless_it_is_called_for():
    assert check("moore-hodgson", instances=5).to_json()["growth"] is None


@pytest.mark.parametrize(
    ("time", "words"), [("n**", "ends too soon"), ("n*P", "unknown name 'P'"), ("n/eps", "no ε")]
)
def test_a_time_that_cannot_be_read_is_bad_input(time, words):
    with pytest.raises(InputError, match=words):
        check("moore-hodgson", time=time, instances=5)
