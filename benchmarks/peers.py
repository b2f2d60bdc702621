"""Rivals on `tardy-jobs`. Each returns its value, or None if it did not finish."""


def with_didppy(jobs, seconds):
    """The Lawler–Moore recursion with time as a resource, by best-first search."""
    import didppy

    order = sorted(range(jobs.size), key=jobs.d.__getitem__)
    model = didppy.Model()
    position = model.add_element_var(model.add_object_type(number=jobs.size + 1), target=0)
    time = model.add_int_resource_var(target=0, less_is_better=True)
    p, w, d = (model.add_int_table([x[j] for j in order] + [0]) for x in (jobs.p, jobs.w, jobs.d))
    cost, step = didppy.IntExpr.state_cost(), (position, position + 1)
    model.add_transition(
        didppy.Transition(
            "early",
            cost=cost,
            effects=[step, (time, time + p[position])],
            preconditions=[time + p[position] <= d[position]],
        )
    )
    model.add_transition(didppy.Transition("tardy", cost=w[position] + cost, effects=[step]))
    model.add_base_case([position == jobs.size])
    model.add_dual_bound(0)
    solution = didppy.CAASDy(model, time_limit=seconds, quiet=True).search()
    return solution.cost if solution.is_optimal else None


def with_pyjobshop(jobs, seconds):
    import pyjobshop

    model = pyjobshop.Model()
    machine = model.add_machine()
    for p, w, d in zip(jobs.p, jobs.w, jobs.d, strict=True):
        model.add_mode(model.add_task(model.add_job(weight=w, due_date=d)), machine, p)
    model.set_objective(weight_tardy_jobs=1)
    result = model.solve(time_limit=seconds, display=False, num_workers=2)
    return round(result.objective) if result.status == pyjobshop.SolveStatus.OPTIMAL else None


def with_erel_ghosh(jobs, seconds):
    """The paper's scheme on plain tardy jobs: each job is a family without a setup."""
    from schedcheck.problems import FamilySetup
    from schedcheck.verify import solve

    families = FamilySetup(
        p=jobs.p, w=jobs.w, family=range(jobs.size), setup=[0] * jobs.size, family_d=jobs.d
    )
    result = solve(families, "erel-ghosh-fpas", eps="1/10", time_limit=seconds)
    return result.value if result.complete else None
