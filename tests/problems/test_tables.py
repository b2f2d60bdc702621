"""Job tables as people bring them."""

import datetime
import io
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest

from schedcheck.problems import InputError, TardyJobs, from_table, load
from schedcheck.verify import solve

CLEAN = "id,p,d,w\nMüller,3,4,2\nB,2,4,1\nC,1,9,5\n"
EXPECTED = TardyJobs(name="jobs", ids=["Müller", "B", "C"], p=[3, 2, 1], d=[4, 4, 9], w=[2, 1, 5])


@pytest.fixture
def read(tmp_path):
    def reader(content, name="jobs.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        (instance,) = load(path, **options)
        return instance

    return reader


def workbook(*sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


FORMS = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";").replace(";3;", ";3,0;"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Jobs of week 12, line 3\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\nB", "\n\n,,,\nB") + "\n,,,\n",
    "3.0": CLEAN.replace(",3,", ",3.0,").replace(",9,", ",9.00,"),
    "padding": CLEAN.replace(",", " , "),
    "columns of spaces": CLEAN.replace(",", "   "),
    "long headers": CLEAN.replace("id,p,d,w", "Job,Processing Time (min),due_date,Weight"),
    "subscripts": CLEAN.replace("id,p,d,w", "NAME,p_j,D_j,$w_{j}$"),
    "synonyms": CLEAN.replace("id,p,d,w", "job id,duration [h],Due in hours,penalty"),
    "xlsx": workbook(
        [["notes"]],
        [
            ["Plan"],
            [],
            ["id", "p", "d", "w"],
            ["Müller", 3.0, 4, 2],
            ["B", "2", 4, 1],
            ["C", 1, 9, 5],
        ],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_the_clean_file(read, form):
    assert read(FORMS[form]) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"), [("Заказ Петрова", "cp1251"), ("Größe café", "cp1252")]
)
def test_code_pages_are_recognised_and_named(read, name, encoding):
    notes = []
    assert read(f"id,p,d\n{name},1,2\n".encode(encoding), note=notes.append).ids == (name,)
    assert encoding in notes[0]


def test_decimals_are_scaled_exactly_and_come_back(read):
    # In floats, 0.1 + 0.2 would be after 0.3.
    jobs = read("p;d;w\n0,1;0,3;1\n0,2;0,3;1\n5;1;0,25\n")
    assert (jobs.p, jobs.d, jobs.w) == ((1, 2, 50), (3, 3, 10), (100, 100, 25))
    assert solve(jobs).to_json()["value"] == Decimal("0.25")
    assert jobs.table([0, 1, 2]).rows[2][1:3] == (Decimal("0.3"), Decimal("5.3"))


def test_a_value_in_time_times_weight_comes_back(read):
    jobs = read("p,w\n1.5,0.2\n", settings={"d1": 1, "d2": 9})
    assert solve(jobs).to_json()["value"] == Decimal("0.1")


@pytest.mark.parametrize(
    ("content", "settings", "problem"),
    [
        ("p,d\n1,2\n", {}, "tardy-jobs"),
        ("p,d,deadline\n1,2,3\n1,2,\n", {}, "deadlines"),
        ("p,d,family,setup\n1,2,a,3\n", {}, "family-setup"),
        ("p,d\n1,2\n", {"setup": 1, "delivery_cost": 2}, "batch-delivery"),
        ("p\n1\n", {"d1": 1, "d2": 2}, "tardy-lost"),
        ("p,d\n1,2\n", {"variant": "P1", "bound": 0}, "bicriteria"),
    ],
)
def test_the_problem_is_inferred_and_shown(read, content, settings, problem):
    notes = []
    assert read(content, settings=settings, note=notes.append).problem == problem
    assert f"read as {problem}" in notes[0]


def test_families_keep_their_jobs_own_due_dates(read):
    jobs = read("family,setup,p,d\nx,2,1,5\ny,0,1,7\nx,2,1,6\nx,2,1,5\n")
    assert (jobs.d, jobs.setup, jobs.family) == ((5, 7, 6, 5), (2, 0), (0, 1, 0, 0))


def test_other_columns_are_named(read):
    notes = []
    assert read("p,d,w,customer,height\n1,2,3,x,y\n", note=notes.append).w == (3,)
    assert "'customer', 'height'" in notes[1]


def test_a_thousands_mark_is_read_only_when_certain(read):
    assert read('p,d\n"1,234",5\n', decimal=".").p == (1234,)
    assert read("p;d\n1,234;0,5\n").p == (1234,)  # in thousandths: 0,5 shows the decimal mark
    assert read('p,d\n"1,234,567",1 000\n').d == (1000,)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        *(
            (f"p,d,{typo}\n1,2,3\n", f"row 1: the column '{typo}' looks like a slip")
            for typo in (
                "wieght",
                "Wieght",
                "weigth",
                "wight",
                "penalti",
                "order weight",
                "dedline",
            )
        ),
        ('p,d\n1,2\n"1,234",5\n', "row 3, column 'p' is '1,234', which may mean 1234 or 1.234"),
        ("p;d\n1.234;5\n", "row 2, column 'p' is '1.234', which may mean"),
        ("p,d\n1,234,5\n", "row 2 has '5' beyond the last column"),
        ("p,Due\n1,2026-03-01\n", "row 2, column 'Due' is '2026-03-01', a date"),
        ("p,d\n1,01/02/2024\n", "a date"),
        (
            workbook([["p", "d"], [1, datetime.date(2026, 3, 1)]]),
            "sheet 'Sheet': row 2, column 'd' is .* a date",
        ),
        (workbook([["p", "d"], [1, "=1+1"]]), "row 2, column 'd' is empty"),
        ("p,d,w\n1,2,\n", "row 2, column 'w' is empty"),
        ("p,d\n\n-1,2\n", "row 3, column 'p' is -1"),
        ("p,d\n1,soon\n", "give a plain number"),
        ("family,setup,p,d\nx,2,1,5\nx,3,1,5\n", "row 3, column 'setup' is 3, but row 2 has 2"),
        ("id,p,d\na,1,2\na,1,2\n", "row 3, column 'id' is 'a', like row 2"),
        ("id,p,d\na,1,2\nTotal,1,2\n", "row 3 looks like a total"),
        ("p (min),d (h)\n1,2\n", "one unit"),
        ("p,duration,d\n1,2,3\n", "both mean p"),
        ("p,w\n1,2\n", "tardy-jobs also needs d; .*tardy-lost also needs d1, d2"),
        ("1,2,3\n4,5,6\n", "no header row"),
        ("p,d\n", "no jobs"),
        (b"PK\x03\x04 broken", "no xlsx workbook"),
        (f"p,d\n1,{'9' * 1001}\n", "more than 1000 digits"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_is_ambiguous_or_wrong_is_named(read, content, words):
    with pytest.raises(InputError, match=f"jobs.csv: .*{words}"):
        read(content)


@pytest.mark.parametrize(
    "table",
    [
        {"p": [3, 2], "Due date": np.array([4.0, 5.0])},
        [{"p": 3, "d": 4}, {"d": 5, "p": 2}],
        pd.DataFrame({"duration": [3, 2], "d": [4.0, 5.0]}),
        np.array([(3, 4), (2, 5)], dtype=[("p", int), ("d", float)]),
    ],
)
def test_data_in_memory(table):
    assert from_table(table) == TardyJobs(p=[3, 2], d=[4, 5])


def test_rows_in_memory_need_their_columns():
    assert from_table(np.array([[3], [2]]), columns=["p"], d1=1, d2=2).p == (3, 2)
    with pytest.raises(InputError, match="columns="):
        from_table(np.array([[3, 4]]))
    with pytest.raises(InputError, match="row 1, column 'w' is empty"):
        from_table(pd.DataFrame({"p": [1, 1], "d": [1, 1], "w": [1, None]}))
