"""What `errata` and `study` show."""

from collections import Counter
from fractions import Fraction
from itertools import groupby

from ..algorithms.catalogue import Fault, Grade, Remark
from ..algorithms.readings import CAVEAT, READINGS
from ..verify.papers.errata import ErrataResult, Replayed
from ..verify.papers.huo import TABLES, StudyResult
from .blocks import Block, Grid, Heading, Headline, Paragraph, SideBySide, counted, decimals
from .examples import example_blocks, instance_facts, instance_grids


def _description(erratum: Fault | Remark, replay: dict[str, str]) -> list[Block]:
    facts = {
        "Grade": f"{erratum.grade}. {erratum.note}",
        "Claim": erratum.statement,
        "Cause": erratum.cause,
        "Repair": erratum.repair,
        **replay,
    }
    return [Heading(f"{erratum.id} ({erratum.paper})"), Grid(["", ""], list(facts.items()))]


def _fault_blocks(replayed: Replayed, in_full: bool) -> list[Block]:
    fault = replayed.fault
    about = [f"{fault.instance.problem} with {counted(fault.instance.size, 'job')}"]
    about += [f"ε = {fault.eps}"] * (fault.eps is not None)
    whose = "On our reading" if fault.grade is Grade.READING else "As printed"
    facts = {
        "Instance": ", ".join(about),
        whose: replayed.printed.text,
        "Optimum": "not proved" if replayed.optimum is None else f"{replayed.optimum}, proven",
        "Repaired": replayed.repaired.text,
    }
    blocks = _description(fault, facts)
    if not in_full:
        return blocks
    if replayed.printed.example:
        return blocks + example_blocks(replayed.printed.example, whose)
    facts_line = ", ".join(instance_facts(fault.instance))
    return [*blocks, Paragraph(facts_line), SideBySide(instance_grids(fault.instance))]


def _errata_headline(result: ErrataResult) -> Headline:
    confirmed = sum(fault.verdict == "holds" for fault in result.faults)
    parts = []
    if result.faults:
        replays = counted(len(result.faults), "counterexample")
        parts.append(f"{confirmed} of {replays} reproduced, with a repair that holds")
    if result.remarks:
        parts.append(f"nothing to replay for {' and '.join(x.id for x in result.remarks)}")
    return Headline(result.verdict, "; ".join(parts))


def errata_blocks(result: ErrataResult, in_full: bool = True) -> list[Block]:
    """A summary, and then each paper's errata followed by our readings of that paper."""
    outcomes = {"violated": "reproduced", "holds": "NOT reproduced"}
    by_paper: dict[str, list[Block]] = {}
    rows: dict[str, list[list[str]]] = {}
    for x in result.faults:
        outcome = outcomes.get(x.printed.verdict, "undecided")
        row = [x.fault.id, x.fault.grade, outcome, x.repaired.verdict, f"{x.seconds:.2f}"]
        rows.setdefault(x.fault.paper, []).append(row)
        by_paper.setdefault(x.fault.paper, []).extend(_fault_blocks(x, in_full))
    for remark in result.remarks:
        rows.setdefault(remark.paper, []).append([remark.id, remark.grade, "no instance", "", ""])
        by_paper.setdefault(remark.paper, []).extend(_description(remark, {}))
    summary = [row for paper in rows.values() for row in paper]
    counts = Counter(row[1] for row in summary)
    blocks: list[Block] = [
        _errata_headline(result),
        Paragraph(CAVEAT),
        Grid(["erratum", "grade", "failure", "repair", "seconds"], summary),
        Grid(
            ["grade", "errata", "meaning"],
            [[grade, counts[grade], grade.meaning] for grade in Grade if counts[grade]],
        ),
    ]
    for paper, errata in by_paper.items():
        readings = [[f"{k}.", text] for k, text in enumerate(READINGS[paper], start=1)]
        blocks += [*errata, Heading(f"Our readings of {paper}"), Grid(["", ""], readings)]
    return blocks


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
        *[
            Paragraph(
                f"An earlier version ran {counted(result.earlier_readings, 'instance')} of this "
                "store, with other readings of Hybrid, LPT-F and LDL-F. For today's figures, run "
                "the study with a new store."
            )
        ]
        * bool(result.earlier_readings),
        *study_grids(result),
        Paragraph(f"Seed {result.seed}. Time over all workers: {times}.", quiet=True),
    ]
