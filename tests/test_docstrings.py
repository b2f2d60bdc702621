"""Every public name explains its parameters and its result, with an example that runs."""

import doctest
import inspect
import re
from importlib import import_module

import pytest

from schedcheck.algorithms.classical import CLASSICS
from schedcheck.algorithms.registry import CATALOGUES
from schedcheck.problems import Instance, Problem
from schedcheck.solving.registry import methods_of

PACKAGES = [import_module(f"schedcheck{x}") for x in ("", ".problems", ".verify", ".report")]
PUBLIC = {name: getattr(x, name) for x in PACKAGES for name in x.__all__ if name != "__version__"}
# Its keywords are the keys of the instance, which differ by problem.
FREE_KEYWORDS = {"from_table"}


@pytest.mark.parametrize("name", PUBLIC)
def test_parameters_and_result_are_described(name):
    public, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    if public is Problem or (inspect.isclass(public) and issubclass(public, Exception)):
        assert "Examples\n" in text  # users do not construct these
        return
    if inspect.isclass(public) and issubclass(public, Instance):
        text += "\n" + inspect.getdoc(Instance)
    signature = inspect.signature(public)
    lines = re.findall(r"^\**([a-z_0-9, ]+)(?: : .*)?\n    ", text, re.MULTILINE)
    assert set(signature.parameters) <= {x for line in lines for x in line.split(", ")}
    assert "**" not in str(signature) or name in FREE_KEYWORDS
    assert inspect.isclass(public) or signature.return_annotation is None or "Returns\n" in text


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    public = PUBLIC[name]
    names = dict(vars(inspect.getmodule(public)))
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(public), names, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted
    assert not failed


ALGORITHMS = [x for catalogue in CATALOGUES.values() for x in catalogue.methods if not x.printed]
ALGORITHMS += [methods_of(entry.homes[0])[entry.name] for entry in CLASSICS]


@pytest.mark.parametrize("method", ALGORITHMS, ids=lambda x: f"{x.problem}:{x.name}")
def test_an_algorithm_states_its_guarantee_running_time_and_source(method):
    function = getattr(import_module(method.function.module), method.function.function)
    text = " ".join(inspect.getdoc(function).split())
    assert re.search(r"\b[Tt]ime\b|exponential", text)
    assert re.search(r"(?i)exact|optim|least|within|at most|guarantee", text)
    assert re.search(r"\b(19|20)\d\d\b|Kianfar|Steiner|docs/proofs.md", text)
