"""The figures of Tables 2 to 5 in Huo, Leung and Zhao (2005)."""

from typing import NamedTuple

HEURISTICS = ("hybrid", "ls-p", "ls-d", "lpt-b", "lpt-f", "ldl-f", "composite")


class Figures(NamedTuple):
    solved: int
    optimal: int
    average: str
    worst: str


# For each table and group: the instances solved; then, for each heuristic in the order above,
# how often it was optimal, its average ratio, and its worst ratio.
_ROWS = """
2 small 375 | 364 349 296 349 292 269 368 | 1.003 1.004 1.024 1.005 1.042 1.059 1.001
            | 1.200 1.200 1.375 1.200 4.000 4.000 1.167 ;
2 large 374 | 327 314 142 314 203 165 346 | 1.006 1.007 1.061 1.007 1.033 1.072 1.004
            | 1.154 1.100 1.306 1.167 1.667 1.667 1.077 ;
2 all   749 | 691 663 438 663 495 434 714 | 1.004 1.006 1.043 1.006 1.038 1.066 1.003
            | 1.200 1.200 1.375 1.200 4.000 4.000 1.167 ;
3 small 375 | 360 351 300 343 322 315 367 | 1.004 1.006 1.022 1.008 1.025 1.029 1.002
            | 1.333 1.333 1.333 1.333 1.750 1.750 1.250 ;
3 large 359 | 316 288 132 289 222 210 328 | 1.021 1.023 1.072 1.024 1.051 1.058 1.019
            | 1.111 1.125 1.327 1.143 1.407 1.519 1.083 ;
3 all   734 | 676 639 432 632 544 525 695 | 1.012 1.015 1.047 1.016 1.038 1.043 1.011
            | 1.333 1.333 1.333 1.333 1.750 1.750 1.250 ;
4 small 375 | 352 292 289 281 188 200 362 | 1.004 1.014 1.016 1.023 1.098 1.095 1.002
            | 1.250 1.185 1.250 1.500 2.000 2.000 1.080 ;
4 large 367 | 253 163 121 164  83  84 271 | 1.010 1.027 1.033 1.034 1.160 1.143 1.007
            | 1.286 1.257 1.182 1.333 2.000 2.000 1.083 ;
4 all   742 | 605 455 410 445 271 284 633 | 1.007 1.021 1.025 1.028 1.129 1.119 1.004
            | 1.286 1.257 1.250 1.500 2.000 2.000 1.083 ;
5 small 375 | 353 284 289 266 182 205 362 | 1.006 1.017 1.017 1.029 1.108 1.074 1.002
            | 1.273 1.286 1.500 1.333 1.750 1.667 1.143 ;
5 large 362 | 265 151 114 159  83  82 285 | 1.009 1.031 1.040 1.034 1.187 1.126 1.006
            | 1.220 1.260 1.333 1.320 1.966 1.724 1.120 ;
5 all   737 | 618 435 403 425 265 287 647 | 1.007 1.024 1.028 1.031 1.148 1.100 1.004
            | 1.273 1.286 1.500 1.333 1.966 1.724 1.143
"""


def published() -> dict[tuple[int, str, str], Figures]:
    """By table, group and heuristic."""
    figures = {}
    for row in _ROWS.split(";"):
        (table, group, solved), *columns = (part.split() for part in row.split("|"))
        for name, optimal, average, worst in zip(HEURISTICS, *columns, strict=True):
            figures[int(table), group, name] = Figures(int(solved), int(optimal), average, worst)
    return figures
