"""Rows that clash when they overlap in time."""

import datetime
from itertools import combinations
from random import Random

import pytest
from support import parse, run
from timetables import advice

import cgatools
from cgatools.errors import InputError
from cgatools.formats.read import read_graph

MEETINGS = "Meeting,Start,End\nA,09:00,12:00\nB,10:00,13:00\nC,11:00,14:00\nD,13:00,16:00\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return save


def clashes(graph):
    return {frozenset(graph.names[v] for v in pair) for pair in zip(*graph.edges(), strict=True)}


def pairs(text):
    return {frozenset(pair) for pair in text.split()}


def _day(step):
    return datetime.date(2026, 6, 20) + datetime.timedelta(days=step)


def _time(step):
    return datetime.datetime(2026, 6, 28, 8) + datetime.timedelta(minutes=30 * step)


def _zoned(step):
    zone = datetime.timezone(datetime.timedelta(hours=step % 7 - 3))
    return _time(step).replace(tzinfo=datetime.UTC).astimezone(zone).isoformat()


SPELLINGS = {
    "Start;End": lambda a, b: f"{a - 5};{b - 5}",
    "Beginn;Ende": lambda a, b: f"{a / 10};{b / 10}".replace(".", ","),
    "start;length": lambda a, b: f"{a / 10};{(b - a) / 10}",
    "From;To": lambda a, b: f"{_time(a):%I:%M %p};{_time(b):%I:%M %p}",
    "Check-in;Check-out": lambda a, b: f"{_day(a):%m/%d/%y};{_day(b):%m/%d/%y}",
    "Arrival;Nights": lambda a, b: f"{_day(a):%d %b %Y};{b - a}",
    "starts_at;ends_at": lambda a, b: f"{_zoned(a)};{_zoned(b)}",
    "Start;Duration": lambda a, b: f"{_time(a)};{_time(b) - _time(a)}",
    "Time": lambda a, b: f"{_time(a):%H:%M} - {_time(b):%H:%M}",
    "alku;loppu": lambda a, b: f"{_time(a):%Hh%M};{_time(b):%Hh%M}",
}


@pytest.mark.parametrize("headings", SPELLINGS)
@pytest.mark.filterwarnings("ignore:.*this ends as it starts")
def test_the_graph_and_the_optimum_are_those_of_brute_force(headings, saved):
    for seed in range(8):
        random = Random(seed)
        starts = [random.randrange(20) for _ in range(random.randint(3, 14))]
        rows = {f"x{i}": (start, start + random.randrange(9)) for i, start in enumerate(starts)}
        rows["first"] = (0, 1)
        lines = [f"{name};{SPELLINGS[headings](*row)}" for name, row in rows.items()]
        path = saved("|".join([f"Name;{headings}", *lines]))
        expected = {
            frozenset((u, v))
            for u, v in combinations(rows, 2)
            if rows[u][0] < rows[v][1] and rows[v][0] < rows[u][1]
        }
        graph = read_graph(path).graph
        assert (set(graph.names), clashes(graph)) == (set(rows), expected)
        solution = cgatools.solve(path, threads=1)
        clique = [graph.names[v] for v in read_graph(path).problem.background.timeline.busiest()]
        assert {frozenset(pair) for pair in combinations(clique, 2)} <= expected
        assert all(len({solution.coloring[v] for v in pair}) == 2 for pair in expected)
        assert solution.lower == len(set(solution.coloring.values())) == len(clique)


@pytest.mark.parametrize(
    "text",
    [
        "Shift,Date,From,To|A,2026-03-02,6:00,14:00|B,2026-03-02,9:00,17:00|C,2026-03-03,6:00,14:00",
        "Day,Talk,Start,End|Mon,A,9,11|,B,10,12|Tue,C,9,11",
        "Day,Talk,Time|1,A,9-11am|1,B,10:30-1pm|2,C,9-11am",
        "Subject,Start Date,Start Time,End Date,End Time|A,3/14/2026,10 PM,3/15/2026,6 AM"
        "|B,3/15/2026,5 AM,3/15/2026,7 AM|C,3/14/2026,5 AM,3/14/2026,7 AM",
        "Train,From,To,Departure,Arrival|A,Ely,Rye,22:00,25:10|B,Rye,Ely,24:30,26:00|C,Ely,Par,9:00,9:30",
        "Shift,Start,End|A,16:00,00:00|B,23:00,23:30|C,00:00,08:00",
        "Talk,Start,Duration|A,09:00,90|B,10:15,30|C,10:45,45",
        "Talk,Start,Hours|A,09:00,1.5|B,10:15,0.5|C,10:45,1",
        "Talk,Start,Duration|A,0930,45 min|B,1000,15 min|C,1015,1h",
        "Job,Start,Duration (min)|A,0,90|B,60,30|C,90,5",
        "Variable,First use,Last use|A,1,4|B,2,6|C,6,7",
        "Task,From,To|A,1,4|B,2,6|C,6,7",
        "Room,Talk,Start,End,Notes|1,A,9:00,10:00,x|1,B,9:30,11:00,y|2,C,11:00,12:00,z",
        "Gast,Anreise,Abreise|A,01.02.2026,03.02.2026|B,02.02.2026,01.03.2026|C,01.03.2026,02.03.2026",
        "A,9:00,10:00|B,9:30,11:00|C,11:00,12:00",
    ],
)
def test_ordinary_tables_need_no_option(text, saved):
    graph = read_graph(saved(text)).graph
    assert (list(graph.names), clashes(graph)) == (["A", "B", "C"], pairs("AB"))


@pytest.mark.parametrize(
    ("text", "hints"),
    [
        ("A,1,4|B,2,6|C,6,7", {"format": "intervals"}),
        ("A,1,3|B,2,4|C,6,1", {"format": "intervals", "duration": "units"}),
        ("A,1-4|B,2-6|C,6-7", {"format": "intervals"}),
        (
            "n,d,p,q|A,Mon,9,11|B,Mon,10,12|C,Tue,9,11",
            {"format": "intervals", "fields": ["n", "d+p", "d+q"]},
        ),
    ],
)
def test_options_say_what_the_table_does_not(text, hints, saved):
    assert clashes(read_graph(saved(text), **hints).graph) == pairs("AB")


def test_rows_without_names_are_numbered_from_one(saved):
    graph = read_graph(saved("start,end|09:00,12:00|12:00,13:00|11:00,12:00")).graph
    assert (list(graph.names), clashes(graph)) == ([1, 2, 3], {frozenset((1, 3))})


def test_rows_of_one_name_stay_apart(saved):
    loaded = read_graph(saved("Guest,Start,End|Ada,1,3|Ada (1),2,4|Ada,3,5|,9,10"))
    assert set(loaded.graph.names) == {"Ada (1)", "Ada (2)", "Ada (3)", "row 4"}
    assert loaded.graph.m == 2 and any("names several rows" in text for text in loaded.warnings)


def test_an_edge_list_stays_one(saved):
    for text in ("from,to|1,2|2,3|1,3", "start,end|1,2|2,3|3,1"):
        problem = read_graph(saved(text)).problem
        assert problem.background.timeline is None and problem.graph.m == 3


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("start,end|1,4|2,6|5,7", {(3, 2), (6, 3)}),
        ("Guest,From,To|A,01/02/2026,03/04/2026|B,04/03/2026,05/06/2026", {(2, 1), (2, 0)}),
        ("Talk,Start,Duration|A,9:00,2|B,10:00,1", {(2, 1), (2, 0)}),
    ],
)
def test_each_answer_to_a_question_settles_it(text, answers, saved):
    path = saved(text)
    with pytest.raises(InputError) as asked:
        read_graph(path)
    graphs = [read_graph(path, **hints).graph for hints in advice(str(asked.value))]
    assert {(graph.n, graph.m) for graph in graphs} == answers


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("22:00,06:00", "before the start '22:00'; if it is on the next day, write 30:00"),
        ("9:00,", "expected an end, found an empty cell"),
        ("soon,9:00", "expected a start, found 'soon'"),
        ("9:00Z,10:00Z", "has a time zone, but '09:00' has no time zone"),
        ("2026-06-28 9:00,10:00", "is a date, but '09:00' is a time of day"),
    ],
)
def test_a_bad_row_is_named(row, cause, saved):
    with pytest.raises(InputError, match=f":6: .*{cause}"):
        read_graph(saved(f"{MEETINGS}E,{row}"))


def test_a_comma_that_may_mark_thousands_is_refused(saved):
    with pytest.raises(InputError, match=r"1500 or 1\.500"):
        read_graph(saved('Task,Start,End|A,1,900|B,"1,500","2,000"'))


def test_the_reason_names_the_moment(saved):
    path = saved(MEETINGS)
    assert "A, B and C all run at 11:00" in cgatools.solve(path).reason
    assert (
        "A, B and C all run at 11:00"
        in run("cga-show", path, stdin=run("cga-solve", path).stdout).stdout
    )
    short = run("cga-solve", path, "--palette", saved("Red|Blue", "rooms.csv")).stdout
    reason = parse(short, "result")[0]["reason"]
    assert reason.startswith(
        "A, B and C all run at 11:00, and have only Red and Blue between them. "
        "To make the best of 2 resources, use --minimize clashes"
    )


def test_rules_and_items_apply(saved):
    path = saved(MEETINGS)
    assert cgatools.solve(path, preset={"A": 0, "D": 3}).upper == 4
    assert cgatools.solve(path, capacity=1).upper == cgatools.solve(path, distance=2).upper == 4
    assert set(cgatools.solve(path, items="edges").coloring) == {
        tuple(p) for p in ("AB", "AC", "BC", "CD")
    }
    with pytest.raises(InputError, match="matrix"):
        cgatools.solve(path, format="intervals", items="columns")


def test_frames_and_workbooks(tmp_path):
    pandas = pytest.importorskip("pandas")
    starts = pandas.to_datetime(["2026-06-28 00:00", "2026-06-28 01:00", "2026-06-28 02:00"])
    frame = pandas.DataFrame({"job": [*"ABC"], "start": starts})
    timed = frame.assign(end=starts + pandas.Timedelta("90min"))
    zoned = timed.assign(**{c: timed[c].dt.tz_localize("Europe/Paris") for c in ("start", "end")})
    for table in (timed, zoned, frame.assign(duration=pandas.Timedelta("90min"))):
        assert "A and B both run at 2026-06-28 01:00" in cgatools.solve(table).reason
    assert list(cgatools.solve(timed[["start", "end"]]).coloring) == [1, 2, 3]
    pytest.importorskip("openpyxl")
    timed.to_excel(tmp_path / "jobs.xlsx", index=False)
    assert clashes(read_graph(tmp_path / "jobs.xlsx").graph) == pairs("AB BC")
