"""What `errata` and `study` show."""

from fractions import Fraction
from itertools import groupby

from ..verify.errata import ErrataResult, Replayed
from ..verify.studies.huo import TABLES, StudyResult
from .blocks import Block, Grid, Heading, Headline, Paragraph, SideBySide, counted, decimals
from .examples import example_blocks, instance_facts, instance_grids


def _fault_blocks(replayed: Replayed, in_full: bool) -> list[Block]:
    fault = replayed.fault
    about = [f"{fault.instance.problem} with {counted(fault.instance.size, 'job')}"]
    about += [f"ε = {fault.eps}"] * (fault.eps is not None)
    facts = {
        "Claim": fault.statement,
        "Instance": ", ".join(about),
        "As printed": replayed.printed.text,
        "Optimum": "not proved" if replayed.optimum is None else f"{replayed.optimum}, proven",
        "Cause": fault.cause,
        "Repair": fault.repair,
        "Repaired": replayed.repaired.text,
    }
    blocks: list[Block] = [
        Heading(f"{fault.id} ({fault.paper})"),
        Grid(["", ""], list(facts.items())),
    ]
    if not in_full:
        return blocks
    if replayed.printed.example:
        return blocks + example_blocks(replayed.printed.example, "As printed")
    return [
        *blocks,
        Paragraph(", ".join(instance_facts(fault.instance))),
        SideBySide(instance_grids(fault.instance)),
    ]


def errata_blocks(result: ErrataResult, in_full: bool = True) -> list[Block]:
    rows = [
        [
            x.fault.id,
            {"violated": "reproduced", "holds": "NOT reproduced"}.get(
                x.printed.verdict, "undecided"
            ),
            x.repaired.verdict,
            f"{x.seconds:.2f}",
        ]
        for x in result.faults
    ]
    right = sum(fault.verdict == "holds" for fault in result.faults)
    return [
        Headline(
            result.verdict,
            f"{right} of {counted(len(rows), 'fault')} reproduce, with a repair that holds",
        ),
        Grid(["fault", "as printed", "repair", "seconds"], rows),
        *(block for fault in result.faults for block in _fault_blocks(fault, in_full)),
    ]


def study_grids(result: StudyResult) -> list[Grid]:
    grids = []
    for table, rows in groupby(result.rows, lambda row: row.table):
        longest, heaviest = TABLES[table]
        cells = [
            [
                row.group,
                row.heuristic,
                f"{row.optimal}/{row.solved} ({row.paper.optimal}/{row.paper.solved})",
                f"{decimals(Fraction(row.optimal, row.solved))} "
                f"({decimals(Fraction(row.paper.optimal, row.paper.solved))})",
                f"{decimals(row.average)} ({row.paper.average})",
                f"{decimals(row.worst)} ({row.paper.worst})",
            ]
            for row in rows
        ]
        title = f"Table {table}: p in 1…{longest}, " + (
            "unit weights" if heaviest == 1 else f"w in 1…{heaviest}"
        )
        grids.append(
            Grid(
                ["instances", "heuristic", "optimal", "share", "average ratio", "worst ratio"],
                cells,
                title,
            )
        )
    return grids


def study_blocks(result: StudyResult) -> list[Block]:
    proved = result.instances - result.unproved
    provers = ", ".join(f"{count:,} by {name}" for name, count in result.proved_by.items())
    unfinished = "" if result.finished else "; the campaign is not finished"
    times = ", ".join(f"{seconds:.1f} s for the {name}" for name, seconds in result.seconds.items())
    return [
        Headline(
            result.verdict,
            f"{proved:,} of {result.instances:,} optima proven ({provers}){unfinished}",
        ),
        Paragraph(
            "Huo, Leung and Zhao's section 4.2, with the paper's "
            "figures in brackets. Small is 10 to 50 "
            "jobs, and large 100 to 200. Negative due dates are "
            f"{'clamped to 0' if result.clamp else 'kept'}. "
            f"The optimum is 0 on {counted(result.zero_optima, 'instance')}; "
            "every feasible schedule is "
            "optimal there, and counts with a ratio of 1. An unproven instance is left out."
        ),
        *study_grids(result),
        Paragraph(f"Seed {result.seed}. Time over all workers: {times}.", quiet=True),
    ]
