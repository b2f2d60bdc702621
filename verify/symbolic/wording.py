"""What a proof assumes, and why it ended, in words."""

from ..search.space import Space
from .proof import Standing
from .question import Question
from .structures import limits_of, weight_vectors


def _listed(words: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _signs(space: Space) -> str:
    """Which integers the fields may be."""
    groups: dict[int | None, list[str]] = {}
    fields = [x for x in space.problem.fields if x.role != "structure" and x.values is None]
    fields = [x for x in fields if x.attribute not in space.fixed]
    for field in fields:
        groups.setdefault(space.least(field), []).append(field.key)
    bounds = [
        f"{_listed(list(dict.fromkeys(keys)))} ≥ {least}"
        for least, keys in groups.items()
        if least is not None
    ]
    bounds += [f"{x.key} ≥ {x.not_below}" for x in fields if x.not_below and not space.edges]
    return "numbers are integers" + f", with {', '.join(bounds)}" * bool(bounds)


def beyond_the_search(question: Question, standing: Standing, size: int) -> list[str]:
    """What the proof assumes, and a search of the same space does not."""
    ceiling = [f"no number is above {question.max_number} (--max-number)"]
    assumed = [*ceiling * (question.max_number is not None), *limits_of(question.space, size)]
    return [*assumed, *sorted(standing.assumed)]


def assumptions(question: Question, standing: Standing, size: int) -> list[str]:
    space = question.space
    return [
        *space.assumptions,
        *["a predicate"] * len(space.predicates),
        *beyond_the_search(question, standing, size),
        _signs(space),
    ]


def why_undecided(question: Question, standing: Standing) -> str:
    if standing.doubt is None:
        return f"the time ran out at size {standing.proved_size + 1} (--time-limit)"
    reason = standing.doubt.reason
    if question.ratio_needed and standing.weighted_size:
        reason += f"; with the weights fixed the ratio reaches {standing.seen_ratio}. A bound is "
        reason += "easier to prove than the exact ratio: give --claim ratio=R"
    elif standing.weighted_size:
        vectors = dict.fromkeys(map(str, weight_vectors(standing.weighted_size)))
        reason += (
            f"; up to size {standing.weighted_size} it is proved with the weights fixed, "
            f"at the first entries of {_listed(list(vectors))}"
        )
    elif standing.doubt.curable and question.max_number is None:
        reason += ": with --max-number N it can be proved for numbers up to N"
    return reason


def notes(standing: Standing) -> list[str]:
    if standing.one_by_one is None:
        return []
    return [f"Instances were tried one by one, since {standing.one_by_one.reason}."]
