"""How we read each paper where it is silent or ambiguous, and the errata with no instance."""

from .batch_delivery import PAPER as STEINER_ZHANG
from .catalogue import Grade, Remark
from .deadlines import PAPER as HUO
from .family_setup import PAPER as EREL_GHOSH
from .tardy_lost import PAPER as KIANFAR

CAVEAT = (
    "We worked from text extracted from the papers, so a slip may be the extraction's and not the "
    "authors'. Check the published paper before you cite an erratum. Each rests on the readings "
    "stated with it. The grades are model-labelled."
)

READINGS = {
    EREL_GHOSH: (
        "A setup precedes the first job.",
        "The scheme returns before BOUNDS when opt = 0.",
        "A due date is tested only when a job goes early, since a negative one would otherwise "
        "delete every triple.",
        "Of equally short triples in an interval, the lightest is kept.",
    ),
    STEINER_ZHANG: (
        "States with b = 0 are expanded, by operations 2 and 3 only.",
        "One state is kept for each b, d and interval.",
        "With s = 0, g₁ = n.",
        "FC of no jobs is feasible.",
        "DP's first elimination rule compares states of equal t.",
        "R omits its elimination step 3, and the repaired ADP its step 2. Both remove only "
        "dominated states, which the guarantees and the time bounds do not need.",
    ),
    KIANFAR: (
        "If P ≤ d1, every job is early and no algorithm is run.",
        "MWR skips step 4 once C ≤ d1.",
        "Tardy jobs run by rising p/w.",
        "The grids go on beyond Z_H.",
        "Zeros and negative dates, which the paper does not treat, are removed first.",
    ),
    HUO: (
        "Each special case is an order in which the numbers agree, as the paper restates it. "
        "Equal due dates go shortest first.",
        "In Algorithm 3, “between” leaves out u, and if x₁ or x₂ is missing the other is taken.",
        "Step 3(c) of the forward heuristics applies dominance first, and then the deadline. If "
        "that leaves no job, any job whose deadline allows may be chosen.",
        "The paper does not show that the forward and hybrid heuristics end, so no job leaves the "
        "tardy set if that would repeat an earlier set.",
        "Update's x is the first tardy job outside TS″. If there is no x or no y, Update takes "
        "the longest job of CS.",
        "P5's deadline is d + ⌊T_w/w⌋. The weighted search runs up to the value of a known "
        "schedule, which may exceed Σp.",
        "For the even variants, a special case must hold at every bound that the search tries.",
        "Fractional weights in Theorem 2, and the length T_w/w* in Lemma 2, are scaled to "
        "integers.",
    ),
}

REMARKS = (
    Remark(
        "KM6",
        KIANFAR,
        Grade.PROOF,
        "With L₃ = ⌈2n/ε⌉ intervals for f, the errors add up to at most ε·OPT",
        "Δ₃ is three times what equation (26) needs",
        "Use L₃ = ⌈6n/ε⌉",
        "Only a constant changes. We know no instance on which the printed value fails",
    ),
    Remark(
        "HLZ3",
        HUO,
        Grade.MISPRINT,
        "Table 3: on large instances Hybrid's average ratio is 1.021, and the composite's 1.019",
        "The table's own counts and worst ratios allow at most 1.0133 and 1.0072",
        "Rely on the text, which gives at most 1.01 and 1.007",
        "The text looks right and these cells wrong. The paper's conclusions stand",
    ),
)
