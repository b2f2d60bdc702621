"""Which field of a problem a parameter asks for, by the names that authors usually give."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...problems.core.problem import Problem
from ...problems.core.structured_fields import CommonField

# By the field's own name. A word stands for its plural too, and for every way of joining it.
_ANY_PROBLEM = {
    "eps": "epsilon ε",
    "n": "num_job n_job number_of_job job_count num_task n_task nb_job "
    "num_item n_item number_of_item item_count nb_item",
}
_SCHEDULING = {
    "p": "processing_time processing proc_time process_time proc ptime pt duration dur length "
    "job_length job_time job_duration task_time run_time exec_time execution_time burst_time "
    "size job_size time t",
    "d": "due_date due due_time dd",
    "w": "weight wt job_weight profit value penalty cost priority reward",
    "r": "release_date release release_time ready_time ready arrival arrival_time head time t",
    "q": "delivery_time delivery tail",
    "a": "earliness_weight earliness_penalty earliness_cost early_weight alpha",
    "e": "rejection_cost rejection_penalty reject_cost rejection penalty cost",
    "m": "machine num_machine n_machine number_of_machine machine_count nb_machine "
    "processor num_processor n_processor",
    "deadline": "hard_deadline dbar d_bar",
    "after": "predecessor pred",
    "setups": "setup_time setup_matrix changeover changeover_time",
    "setup": "setup_time",
    "family": "job_family family_of",
    "breaks": "unavailable downtime",
}
_TARDINESS = "tardiness_weight tardiness_penalty tardiness_cost tardy_weight beta"
_KNAPSACK = {
    "size": "weight wt w item_weight item_size volume cost c s",
    "value": "val v profit p price item_value benefit cost c",
    "capacity": "cap max_weight weight_limit limit budget max_capacity knapsack_capacity c",
}
# Capitals are the one place where case tells two fields apart.
_KNAPSACK_CAPITALS = {
    "W": ("capacity",),
    "C": ("capacity",),
    "B": ("capacity",),
    "V": ("value", "capacity"),
    "S": ("size", "capacity"),
}
_CONTAINER = re.compile(r"^(list_of|list|arr)_|_(list|arr|array|vec|vector|j|i)$")


def _joined(name: str) -> str:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower().strip("_")
    return _CONTAINER.sub("", words).replace("_", "").replace(" ", "")


def _stem(name: str) -> str:
    word = _joined(name)
    return re.sub("ies$", "y", word).removesuffix("s") if len(word) > 1 else word


class Vocabulary(NamedTuple):
    """The names of one problem, as plain data that can go to the target's process."""

    problem: str = ""
    fields: tuple[str, ...] = ()
    job_fields: tuple[str, ...] = ()
    scalars: tuple[str, ...] = ()
    common: tuple[str, ...] = ()  # job fields that have one value for all jobs
    usual: tuple[tuple[str, str], ...] = ()  # a stem or a capital, and a field that it may mean

    @property
    def exact(self) -> tuple[str, ...]:
        return (*self.fields, "eps", "n", "instance")

    def meanings(self, name: str) -> Sequence[str]:
        """What a parameter of this name may ask for."""
        if name in self.exact:
            return [name]
        for key in (name, _stem(name)):
            if found := [field for word, field in self.usual if word == key]:
                return list(dict.fromkeys(found))
        return []

    def wants_one_number(self, name: str, field: str) -> bool:
        """Whether it asks for `due_date`, not `due_dates`, where all jobs share one."""
        singular = _stem(name) == _joined(name) and not _CONTAINER.search(name)
        return field in self.common and name != field and singular


def vocabulary_of(problem: Problem) -> Vocabulary:
    arguments = next(iter(problem.skeletons(3))).arguments()
    by_name = {field.parameter: field for field in problem.fields}
    knapsack = problem.noun == "item"
    table = _ANY_PROBLEM | (_KNAPSACK if knapsack else _SCHEDULING)
    if "deadline" not in arguments:  # much of the literature calls a due date a deadline
        table["d"] = table.get("d", "") + " deadline"
    table["w"] = table.get("w", "") + " " + _TARDINESS
    if "a" in arguments:
        table["a"] += " weight penalty cost"
    usual = [(_stem(name), name) for name in (*arguments, "n")]
    taken = {word for word, _ in usual}
    for name in (*arguments, *_ANY_PROBLEM):
        field = by_name.get(name)
        words = table.get(name, "").split()
        if field and field.role == "option":  # a user's own field, whatever its letter
            words = []
        usual += [(_stem(word), name) for word in words if _stem(word) not in taken]
    if knapsack:
        usual += [(word, name) for word, names in _KNAPSACK_CAPITALS.items() for name in names]
    of_families = {field.parameter for field in problem.fields if field.level == "family"}
    lists = [name for name, value in arguments.items() if isinstance(value, list)]
    of_instance = {field.parameter for field in problem.fields if field.level == "instance"}
    return Vocabulary(
        problem.name,
        tuple(arguments),
        tuple(name for name in lists if name not in of_families | of_instance),
        (*(name for name in arguments if name not in lists), *_ANY_PROBLEM),
        tuple(name for name, field in by_name.items() if isinstance(field, CommonField)),
        tuple(usual),
    )
