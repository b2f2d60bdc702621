"""JUnit XML: a test case a claim. An undecided one is an error, since it is no pass."""

from typing import Any
from xml.etree import ElementTree

from ..problems.core import exact_json
from ..problems.core.errors import InputError
from .blocks import plain

_OUTCOMES = {"violated": "failure", "undecided": "error"}


def junit(result: Any) -> bytes:
    if not hasattr(result, "checks") and not hasattr(result, "target"):
        raise InputError("JUnit XML holds verdicts: write it from verify, check or hunt")
    checks = getattr(result, "checks", [result])
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(
        root, "testsuite", name="schedcheck", tests=str(len(checks)), skipped="0"
    )
    for verdict, tag in _OUTCOMES.items():
        suite.set(f"{tag}s", str(sum(check.verdict == verdict for check in checks)))
    suite.set("time", f"{sum(check.seconds or 0 for check in checks):.3f}")
    for check in checks:
        name = plain(f"{getattr(check, 'method', None) or check.target}: {check.claim}")
        case = ElementTree.SubElement(
            suite, "testcase", classname=check.problem, name=name, time=f"{check.seconds or 0:.3f}"
        )
        if failed := _OUTCOMES.get(check.verdict):
            outcome = ElementTree.SubElement(
                case, failed, type=check.verdict, message=plain(check.reason)
            )
            if check.counterexample:
                outcome.text = exact_json.dumps(check.counterexample.to_json())
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))
