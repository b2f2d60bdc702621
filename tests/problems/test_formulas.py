"""Formulas for ratios and running times, against values worked out by hand."""

from fractions import Fraction

import pytest

from schedcheck.problems import InputError, from_json
from schedcheck.problems.core.claim import FEASIBLE, Claim
from schedcheck.problems.core.formula import Formula, UndefinedError

NUMBERS = {"n": 8, "m": 3, "eps": Fraction(1, 10), "p": [1, 2, 5], "w": [4, 1, 1]}


def on_machines(m):
    return from_json({"problem": "P||Cmax", "m": m, "jobs": [{"p": 2}, {"p": 6}]})


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4/3-1/(3*m)", Fraction(11, 9)),
        ("4/3 - 1/(3m)", Fraction(11, 9)),
        ("0.1 + 0.2", Fraction(3, 10)),
        ("-2**2", -4),
        ("2^3^2", 512),
        ("n**2/eps", 640),
        ("O(n² log n / ε)", 1920),
        ("n log² n", 72),
        ("2ⁿ", 256),
        ("ceil(log(n))", 3),
        ("sqrt(n + 1)", 3),
        ("1 + max(p)/sum(p)", Fraction(13, 8)),
        ("p_max / p_min", 5),
        ("Σ(p*w)", 11),
        ("min(n, Σw)", 6),
    ],
)
def test_values_are_exact(text, value):
    assert Formula.parse(text).value(NUMBERS) == value


def test_an_irrational_value_is_rounded_up():
    root = Formula.parse("sqrt(2)").value({})
    assert 2 < root**2 < 2 + Fraction(1, 10**30)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "4/3-",
        "(n",
        "n)",
        "1/3m",
        "n.real",
        "p[0]",
        "__import__('os')",
        "(" * 40 + "n",
        "1+" * 200,
    ],
)
def test_what_is_no_formula_is_refused(text):
    with pytest.raises(InputError, match="give a number, or a formula"):
        Formula.parse(text)


@pytest.mark.parametrize(("text", "words"), [("2 - 1/k", "unknown name 'k'"), ("p", "each job")])
def test_a_name_must_stand_for_one_number(text, words):
    with pytest.raises(InputError, match=words):
        Formula.parse(text).value(NUMBERS)


@pytest.mark.parametrize("text", ["1/(m-3)", "log(3-m)", "9**9**9"])
def test_a_formula_may_have_no_value(text):
    with pytest.raises(UndefinedError):
        Formula.parse(text).value(NUMBERS)


def test_a_ratio_takes_its_value_from_the_instance():
    assert Claim.parse("ratio=2-1/m").on(on_machines(4)).ratio == Fraction(7, 4)
    assert Claim.parse("ratio=max(p)/min(p)").on(on_machines(4)).ratio == 3
    assert Claim.parse("ratio=m/(m-1)").on(on_machines(1)) == FEASIBLE
    assert Claim.parse("ratio=m/2").on(on_machines(1)).ratio == 1


@pytest.mark.parametrize("text", ["lemma", "lower-bound", "ratio=4/3-1/(3*m)", "ratio=sqrt(2)"])
def test_a_claim_survives_being_stored_as_text(text):
    assert Claim.parse(str(Claim.parse(text))) == Claim.parse(text)
