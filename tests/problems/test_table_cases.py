"""Tables that were once misread or refused, in `tables/`, and others of their kinds."""

import datetime
import io
import re
from pathlib import Path

import openpyxl
import pytest
from support import as_json, brute_force, schedcheck

from schedcheck.problems import InputError, from_json, from_table, load
from schedcheck.verify import solve

FOLDER = Path(__file__).parent / "tables"
MARCH = {"start": "2026-03-01"}

# File, options, the optimum as worked out from the file, and words in a note.
READ = [
    ("release.csv", {}, 1, r"read as 1\|r_j\|sum w_j U_j.*--problem '1\|r_j\|sum w_j T_j'"),
    ("predecessor.csv", {}, 1, r"read as 1\|prec\|sum w_j U_j"),
    ("machine.csv", {"columns": {"Machine": "_"}}, 1, "left alone: 'Machine'"),
    ("cost_weight.csv", {}, 1, "from d, id, p, w"),
    ("priority.csv", {}, 1, "every weight is 1.*--column Priority=w"),
    ("hidden_row.xlsx", {}, 1, r"hidden rows are read too \(2\)"),
    ("length_mm.csv", {}, 0, r"'Hours' is read as p.*left alone: 'Length \(mm\)'"),
    ("headerless_p_d.txt", {"layout": "p d"}, 0, "read as tardy-jobs"),
    ("headerless_pwd.txt", {"layout": "p w d"}, 0, "read as tardy-jobs"),
    ("headerless_pwd.txt", {"settings": {"n": 3}}, 5, "n lengths, then n weights.*--layout"),
    ("n_then_rows.txt", {"layout": "n; p w d"}, 2, "read as tardy-jobs"),
    ("jobs_heading.csv", {}, 0, "read as tardy-jobs, from d, id, p"),
    ("tardiness_column.csv", {}, 1, "left alone: 'Start', 'Finish', 'Tardiness'"),
    ("wait_height.csv", {}, 0, "left alone: 'Height'"),
    ("delivery_date.csv", {}, 0, "'Delivery date' is read as d"),
    ("deadline_only.csv", {}, 1, "'Deadline' is read as d"),
    ("transposed.csv", {}, 2, "a column for each job"),
    ("aligned.txt", {}, 0, "aligned text"),
    ("markdown.md", {}, 0, "Markdown"),
    ("merged_family.xlsx", {}, 0, "merged cell.*family-setup"),
    ("calendar.csv", MARCH, 1, "in days, counted round the clock from 2026-03-01"),
    ("yyyymmdd.csv", MARCH, 2, "holds dates, as YYYYMMDD"),
    ("yyyymmdd.csv", {"start": 0}, 0, "read as tardy-jobs"),
    ("hhmm.xlsx", {}, 0, "times are in hours"),
    ("gbk.csv", {}, 0, "read as cp936; the guess is weak .*门板加工.*--encoding"),
    ("cp932.csv", {}, 0, "read as cp932; the guess is weak .*ドア製作.*--encoding"),
    ("cjk_names.csv", {}, 0, "read as tardy-jobs"),
    ("line_break_name.csv", {}, 0, "read as tardy-jobs"),
]
REFUSED = {
    "machine.csv": "'Machine' cannot be honoured.*--column Machine=_",
    "quantity.csv": "'Quantity' cannot be honoured.*--column Quantity=_",
    "open_quote_notes.csv": "row 2: .*quote that is not closed",
    "x_formula_row.xlsx": "row 3, .*open and save the workbook first",
    "x_formula.xlsx": "row 2, column 'deadline' .*open and save the workbook first",
    "total_in_unnamed.csv": "row 4 looks like a total",
    "summary_rows.csv": "row 4 looks like a total",
    "summe.csv": "row 4 looks like a total",
    "wide.xlsx": "past the limit of 200 columns",
    "unit_months.csv": "is in days and .* is in months",
    "yyyymmdd.csv": "looks like the date 2026-03-04.*--start",
    "calendar.csv": "a date: .*--start",
    "headerless_p_d.txt": "--layout 'p d'",
    "headerless_pwd.txt": "--layout 'p w d'",
    "n_then_rows.txt": "--layout 'n; p w d'",
}


@pytest.fixture
def read(tmp_path):
    def reader(content, name="jobs.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        (instance,) = load(tmp_path / name, **options)
        return instance

    return reader


def test_every_file_has_an_outcome():
    assert {path.name for path in FOLDER.iterdir()} == {x[0] for x in READ} | set(REFUSED)


@pytest.mark.parametrize(("name", "options", "value", "words"), READ, ids=[x[0] for x in READ])
def test_files_that_are_read(name, options, value, words):
    (instance,) = load(FOLDER / name, **options)
    assert instance.in_user_units(brute_force(instance)) == value
    assert re.search(words, " ".join(instance.notes))


@pytest.mark.parametrize("name", REFUSED)
def test_files_that_are_refused(name):
    with pytest.raises(InputError, match=REFUSED[name]):
        load(FOLDER / name)


def test_the_result_tells_how_the_file_was_read():
    result = as_json("solve", FOLDER / "priority.csv", "--column", "priority=w")
    assert (result["jobs"], result["value"], result["sequence"]) == (2, 1, [1, 0])
    assert result["notes"][0].startswith("read as tardy-jobs, from d, id, p, w")


def test_the_cheaper_job_is_named_as_the_late_one():
    result = solve(load(FOLDER / "cost_weight.csv")[0])
    assert [row[0] for row in result.instance.table(result.answer).rows if row[-1] == "yes"] == [
        "1"
    ]


ET = "1||sum a_j E_j + w_j T_j"
MATRIX = {"setups": ((0, 2), (1, 0))}
KINDS = [
    ("p,d,Ready time\n2,5,4\n", {}, {"problem": "1|r_j|sum w_j U_j", "r": (4,)}),
    ("p,w,Arrival\n2,5,4\n", {}, {"problem": "1|r_j|sum w_j C_j", "r": (4,)}),
    ("p,d,Rejection cost\n2,1,7\n", {}, {"problem": "1|rej|sum w_j U_j", "e": (7,)}),
    (
        "p,d,Earliness penalty,Tardiness penalty\n2,5,3,4\n",
        {},
        {"problem": ET, "a": (3,), "w": (4,)},
    ),
    ("Release,p,Delivery time\n1,2,3\n", {}, {"problem": "1|r_j,q_j|Cmax", "q": (3,)}),
    ("p,d,Release,Predecessors\n2,5,,\n", {}, {"problem": "tardy-jobs"}),
    ("p,d,Machine,Quantity\n2,5,Saw,1\n1,1,Saw,1\n", {}, {"problem": "tardy-jobs"}),
    ("p\n3\n2\n", {"settings": {"m": 3}}, {"problem": "P||Cmax", "m": 3}),
    ("Machines: 2\np,w\n3,1\n", {}, {"problem": "P||sum w_j C_j", "m": 2}),
    ('Step,p,Depends on\nA,2,-\nB,3,A\nC,1,"A, B"\n', {}, {"after": ((), (0,), (0, 1))}),
    ("Job,p,Predecessors\n1,2,0\n2,3,1\n3,1,1 2\n", {}, {"after": ((), (0,), (0, 1))}),
    ("Job,M2,M1\nA,3,4\nB,5,1\n", {"problem": "R||Cmax"}, {"p": ((4, 3), (1, 5))}),
    ("Job 1 2\nM1 3 4\nM2 5 1\n", {"problem": "R||Cmax"}, {"p": ((3, 5), (4, 1))}),
    ("Saw,Mill\n3,4\n", {"problem": "R||Cmax", "columns": {"Saw": "p", "Mill": "p"}}, {"m": 2}),
    ("Job,p,d,B,A\nA,1,3,2,-\nB,2,4,,1\n", {}, MATRIX),
    ("JOB,P,D,X,Y\nx,1,3,0,2\ny,2,4,1,0\n", {}, MATRIX),
    ("Job,p,d,C,D\nC,1,3,0,2\nD,2,4,1,0\n", {}, MATRIX | {"d": (3, 4)}),
    ("Job,p,after\nTür,1,\nB,1,tu\u0308r\n", {}, {"after": ((), (0,))}),
    ("family,setup,p,d\nCafé,1,1,1\nCafe\u0301,1,1,1\n", {}, {"family": (0, 0)}),
    ("```csv\np,d\n1,2\n```\n", {}, {"p": (1,)}),
    ("Job,p,d,w\nD,1,2,3\nW,1,2,3\n", {}, {"problem": "tardy-jobs"}),
    ("# p w d\n1 2 3\n", {}, {"p": (1,), "d": (3,)}),
    ("p,setups\n1,0 2\n2,1 0\n", {}, MATRIX),
    ("2\n5 9\n1 2\n0 2\n1 0\n", {"layout": "n; p d; setups"}, MATRIX),
    ("p,d,family,Setups\n1,2,x,3\n", {}, {"problem": "family-setup", "setup": (3,)}),
    ("p,d,Breaks\n3,4,2-5; 8 to 9\n1,2,\n", {}, {"breaks": ((2, 5), (8, 9))}),
    ("Item,Weight (kg),Profit\nx,3,4\nCapacity,5\n", {}, {"sizes": (3,), "capacity": 5}),
    ("2\n1 5 4\n2 6 3\n6\n", {"layout": "n; j value size; capacity"}, {"values": (5, 6)}),
    (
        "Job,A,B,C,D,E\np,1,2,3,4,5\nd,3,4,5,6,7\n",
        {},
        {"ids": tuple("ABCDE"), "p": (1, 2, 3, 4, 5)},
    ),
    ("Job,p,d\np,1,2\nd,3,4\n", {}, {"ids": ("p", "d"), "p": (1, 3)}),
    ("# Plan\n\nJob | p | d\n:-|-:|-\n**A** | 2 | 3\n\nThe end", {}, {"ids": ("A",), "d": (3,)}),
    ("Job name  Run time  Due\n--------  ----  ---\nOak door  2  4\n", {}, {"ids": ("Oak door",)}),
    ('p,d,Notes\n2,2,"call first,\nthen ship, soon"\n', {}, {"size": 1}),
    ("Job,p,d\nCut,1,2\nDrill,2,4\nPaint,3,6\n", {}, {"size": 3}),
    ("Dauer;Termin;Time\n2;4;9\n", {"columns": {"dauer": "p", "Termin": "d"}}, {"p": (2,)}),
    ("Job,p,d\n門板加工,1,2\n".encode("cp950"), {}, {"ids": ("門板加工",)}),
    ("Job,p,d\n문짝가공,1,2\n".encode("cp949"), {}, {"ids": ("문짝가공",)}),
    ("Job,p,d\nŁóżko dębowe,1,2\n".encode("cp1250"), {}, {"ids": ("Łóżko dębowe",)}),
    ("Duration (h),Due\n2,03/04/2026\n1,14/03/2026 06:00\n", MARCH, {"d": (33 * 24, 13 * 24 + 6)}),
    ("Duration (h),Due\n2,03/04/2026\n1,03/14/2026\n", MARCH, {"d": (3 * 24, 13 * 24)}),
    (
        "p;d\n2;5 March 2026\n1;Mar 4, 2026\n1;2026年3月6日\n",
        MARCH | {"unit": "days"},
        {"d": (4, 3, 5)},
    ),
    ("Duration (days),Due\n1,46086\n", MARCH, {"d": (4,)}),
    ("p (days),r,d\n1,2026-02-20,2026-02-27\n", MARCH, {"r": (0,), "d": (-2,)}),
    ("Duration,Due\n1:20,17:00\n", {"start": "2026-03-01 08:00"}, {"p": (80,), "d": (540,)}),
    ("p (h),d\n1,2026-03-01T12:00+02:00\n", {"start": "2026-03-01T00:00Z"}, {"d": (10,)}),
]


@pytest.mark.parametrize(("content", "options", "expected"), KINDS, ids=lambda x: str(x)[:30])
def test_kinds_that_are_read(read, content, options, expected):
    instance = read(content, **options)
    assert {name: getattr(instance, name) for name in expected} == expected


ORDINARY = (
    *("Width", "Height", "Wait", "Status", "Start time", "Lateness", "Slack", "Order date"),
    *("Weekday", "Facility", "Setter", "Detail", "Net weight", "Delivery address", "Downtown"),
    *("Family friendly", "Sequence", "Eight", "Tardy", "Completion"),
)


@pytest.mark.parametrize("heading", ORDINARY)
def test_an_ordinary_heading_is_left_alone(read, heading):
    assert read(f"p,d,{heading}\n1,2,3\n").notes[1] == f"columns left alone: {heading!r}"


GERMAN = {"columns": {"Dauer (Stunden)": "p", "Termin (Tage)": "d"}}


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("p,d,Release\n2,5,4\n", {"problem": "tardy-jobs"}, "tardy-jobs lacks.*Release=_"),
        ("p,d,Deadline\n2,5,6\n", {"problem": "1||sum T_j"}, "lacks.*Deadline=_"),
        ("p,d,Material arrives\n2,5,4\n", {}, "--column 'Material arrives=r'"),
        ("p,d,Relase\n2,5,4\n", {}, "--column Relase=r"),
        ("p,d,Earliness,Tardiness\n2,5,3,0\n", {}, "Tardiness=w.*Earliness=_"),
        ("id,p,d,Successor\nA,2,5,B\nB,1,1,\n", {}, "only predecessors"),
        ("p,Work center\n2,Saw\n", {"problem": "P2||Cmax"}, "ties a job to a machine"),
        ("family,setup,p,d\nOak,1,1,1\nOAK,1,1,1\n", {}, "row 3, .*'OAK', and an earlier one"),
        ("Job,p,d,X,Y\nX,1,3,0,2\nY,2,4,1,0\nZ,1,1,1,1\n", {}, "give every job a column"),
        ("Job,p,d\n,h,h\nA,1,2\n", {}, "row 2 has no numbers: if it holds units"),
        ("id,p,d\nÄÖÜ,1,2\n".encode() + b"\xe9,1,2\n", {}, "line 3 has the byte 0xe9"),
        ("Job,M1,M2\nA,3,4\n", {}, r"R\|\|Cmax.*Flow shops"),
        ("p,d,Predecessors\n2,2,\n3,4,1\n", {}, "the jobs have no ids"),
        ("id,p,after\nA,1,Z\n", {}, "row 2, column 'after' has 'Z', which is no job's id"),
        ("p,d\n1,2\n", {"columns": {"Prio": "w"}}, "--column names 'prio'"),
        ("p,d,x\n1,2,3\n", {"columns": {"x": "weight"}}, "did you mean 'w'"),
        ("Job,p,d\nDoors,2,4\nBench,4,6\nYhteensä,6,10\n", {}, "row 4 looks like a total"),
        ("Job,p,d\nA,2,4\nB,4,6\nKeskiarvo,3,5\n", {}, "row 4 looks like a total"),
        ("Job,p,d\nA,2,4\nB,4,6\nOak total,6,6\nC,1,1\n", {}, "row 4 looks like a total"),
        ("Dauer (Stunden);Termin (Tage)\n2;4\n", GERMAN, "is in stunden and"),
        ("Duration (days),Due (working days)\n2,4\n", {}, "is in working days"),
        ("Length (cm),d\n2,4\n", {}, "no unit of time"),
        ("Duration (days),Due\n1,46086\n", {}, "2026-03-05 written as a spreadsheet's day number"),
        ("p (h),d\n2,03/04/2026\n", MARCH, "no other date shows whether the day or the month"),
        ("p (h),d\n2,03/04/2026\n1,13/03/2026\n1,03/14/2026\n", MARCH, "the other dates disagree"),
        ("p (h),d\n2,5 March\n", MARCH, "no whole date"),
        ("p,d\n2,2026-03-05\n", MARCH, "--unit hours"),
        ("p (months),d\n2,2026-03-05\n", MARCH, "a unit of fixed length"),
        ('p,d,x\n2,2,"rush\n3,3,ok\n4,4,5" pipe\n', {}, "row 2: .*quote"),
        ("A,2,4\nB,3,5\nD,4,4\n", {}, "--layout 'j p d'"),
        ("Auftrag;Dauer\nA;2\n", {}, "--column Dauer=p"),
        ("2\n1 5 4\n2 6 3\n6\n", {"problem": "knapsack"}, "'n; j value size; capacity'"),
        ("3 2\n5 6 2\n", {"problem": "P||Cmax"}, r"'n m; \*p'"),
        ("n = 2;\np = [1, 2];\n", {}, "MiniZinc"),
        ("param: p d :=\n1 2 3;", {}, "AMPL"),
        ('{"tasks": [], "machines": 2}', {}, "JSON of another shape.*tasks, machines"),
        ("[[1, 2], [3, 4]]", {}, "JSON of another shape"),
        ("problem,p\nmine.py:late_work,1\n", {}, "only --problem can name"),
    ],
    ids=lambda x: str(x)[:30],
)
def test_kinds_that_are_refused(read, content, options, words):
    with pytest.raises(InputError, match=words):
        read(content, **options)


def test_rows_and_sheets_that_are_not_read_are_named(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (["Carried over", 7, 9], ["p", "d"], [1, 2]):
        book.active.append(row)
    book.create_sheet("Old").sheet_state = "hidden"
    book.save(stream)
    assert read(stream.getvalue()).notes[:2] == (
        "hidden sheets were left alone: 'Old'",
        "rows with numbers outside the table are left alone: 1",
    )


def test_dates_in_memory_and_in_json():
    table = {"Hours": [5], "Due": [datetime.date(2026, 3, 2)]}
    jobs = from_table(table, start=datetime.datetime(2026, 3, 1, 22))
    assert (jobs.p, jobs.d) == ((5,), (2,))
    assert solve(from_json(jobs.to_json())).dates["end"] == ["2026-03-02 03:00"]


def test_dates_come_back_and_are_read_again(tmp_path):
    flags = (FOLDER / "calendar.csv", "--start", "2026-03-01", "--problem", "1|nr-a|sum T_j")
    flags += ("--set", "breaks=2026-03-04 to 2026-03-06")
    # B fills the days before the break and ends when it is due; A follows the break.
    result = as_json("solve", *flags, "-o", tmp_path / "plan.xlsx")
    assert (result["value"], result["dates"]["end"]) == (3, ["2026-03-08", "2026-03-04"])
    sheet = openpyxl.load_workbook(tmp_path / "plan.xlsx")["schedule"]
    assert sheet["C2"].value == datetime.datetime(2026, 3, 4)
    schedcheck("verify", *flags, "--solution", tmp_path / "plan.xlsx").check_returncode()
