"""What `prove` shows, and its result as a statement in LaTeX."""

from fractions import Fraction

from ..verify.search.results import in_brief
from ..verify.symbolic.results import ProofResult
from .blocks import Block, Heading, Headline, Paragraph, counted
from .examples import example_blocks
from .latex_text import escaped

_PROMISES = {
    "exact": "is optimal",
    "feasible": "gives a feasible answer",
    "fptas": "is within a factor of 1 + ε of the optimum",
    "lower-bound": "is at most the optimum",
    "upper-bound": "is at least the optimum",
    "lemma": "is true of some optimal schedule",
}


def _scope(result: ProofResult) -> str:
    noun = "item" if result.problem == "knapsack" else "job"
    numbers = "" if result.max_number is None else f" and numbers up to {result.max_number:,}"
    return f"every instance of up to {counted(result.proved_size, noun)}{numbers}"


def _ratio(result: ProofResult) -> str:
    if result.unbounded:
        return "the ratio has no bound"
    return "" if result.worst_ratio is None else f"the worst ratio is exactly {result.worst_ratio}"


def _tightness(result: ProofResult) -> str:
    if result.worst is None:
        return ""
    instance = in_brief(result.worst.instance)
    if result.unbounded and result.attained:
        return f"the ratio divides by 0 on {instance}"
    if result.attained:
        return f"attained by {instance}"
    start = "" if result.unbounded else "approached but not attained: "
    return f"{start}it is {result.worst.ratio} on {instance}"


def _proved(result: ProofResult) -> str:
    """All that has been proved, in one sentence."""
    ratio = "" if result.claim == "exact" else _ratio(result)
    if result.claim is None:
        said = [f"{ratio}, {'among' if result.unbounded else 'for'} {_scope(result)}"]
        said = [said[0].replace("among every instance", "among the instances")]
    else:
        said = [f"the claim {result.claim} is proved for {_scope(result)}", ratio]
    return "; ".join(filter(None, [*said, _tightness(result)]))


def proof_blocks(result: ProofResult) -> list[Block]:
    time = "" if result.seconds is None else f", {result.seconds:.1f} s"
    claim = "" if result.claim is None else f", claim {result.claim}"
    paths = counted(result.paths, "path")
    blocks: list[Block] = [
        Headline(result.verdict, result.reason or _proved(result)),
        Paragraph(f"{result.target} on {result.problem}{claim}: {paths}{time}", quiet=True),
    ]
    if result.counterexample:
        blocks += example_blocks(result.counterexample)
        if result.proved_size:
            blocks.append(
                Paragraph(f"There is no such failure on {_scope(result)}.".replace("every", "any"))
            )
    elif result.reason and result.proved_size:
        blocks.append(Paragraph(f"So far: {_proved(result)}."))
    if result.worst:
        title = "The tight instance" if result.attained else "An instance on the way to the limit"
        blocks += [Heading(title), *example_blocks(result.worst)]
    if result.proved_size:
        blocks.append(Paragraph(f"Assumed: {'; '.join(result.assumptions)}."))
    blocks += [Paragraph(note) for note in result.notes]
    return blocks + [Paragraph(f"Saved {path}", quiet=True) for path in result.saved]


def _fraction(number: Fraction) -> str:
    return (
        f"${number}$"
        if number.denominator == 1
        else rf"$\frac{{{number.numerator}}}{{{number.denominator}}}$"
    )


def _sentences(result: ProofResult) -> list[str]:
    name, problem = (rf"\texttt{{{escaped(x)}}}" for x in (result.target, result.problem))
    scope = (
        _scope(result).replace("instance", f"instance of {problem}").replace(" of up", " with up")
    )
    sentences = []
    if result.claim is not None:
        ratio = result.claim.removeprefix("ratio=")
        promise = _PROMISES.get(result.claim, f"is within a factor of {ratio} of the optimum")
        sentences.append(f"On {scope}, {name} {escaped(promise)}.")
    over = "There its worst ratio" if sentences else f"Over {scope}, the worst ratio of {name}"
    if result.unbounded:
        sentences.append(f"{over} is unbounded.")
    elif result.worst_ratio is not None and result.claim != "exact":
        sentences.append(f"{over} is exactly {_fraction(result.worst_ratio)}.")
    if result.worst and result.attained:
        sentences.append("The instance in the table attains it.")
    elif result.worst and result.worst.ratio:
        ratio = _fraction(result.worst.ratio)
        sentences.append(f"No instance attains it; the one in the table reaches {ratio}.")
    return sentences


def statement(result: ProofResult) -> list[str]:
    """LaTeX for what was proved, which needs no package and no theorem environment."""
    if result.counterexample or not result.proved_size:
        return [] if result.counterexample else ["% Nothing was proved."]
    return [
        r"\par\medskip\noindent\textbf{Proposition.}",
        r"\begingroup\itshape",
        *_sentences(result),
        r"\endgroup\par\smallskip",
        rf"\noindent Proved by symbolic execution, over {counted(result.paths, 'path')}.",
        f"It assumes: {escaped('; '.join(result.assumptions))}.",
        r"\par\medskip",
    ]
