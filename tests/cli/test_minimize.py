"""``--minimize`` as a user gives it: options, records, palettes, and one's own timetable."""

import pytest
from support import lines, parse, run

import cgatools

FILES = {
    "exams.csv": "Student,Exam\nAl,Art\nAl,Bio\nBo,Art\nBo,Bio\nCy,Bio\nCy,Law\n",
    "masts.csv": "from,to,load\na,b,2.5\nb,c,4\na,c,3\nb,a,1\n",
    "slots.csv": "slot\nMon\nTue\nWed\n",
    "ours.csv": "vertex,color\nArt,1\nBio,2\nLaw,4\n",
    "named.csv": "Exam,Slot\nArt,Mon\nBio,Wed\nLaw,Tue\n",
}
PROXIMITY = ["--minimize", "proximity"]
WEIGHTED = ["masts.csv", "--minimize", "clashes", "-k", 2, "--weights", "load"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def cost(done):
    assert done.returncode == 0, done.stderr
    return parse(done.stdout, "result")[-1]["cost"]


def refusal(done, status=1):
    assert done.returncode == status and not done.stdout
    return done.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (PROXIMITY, "give -k K or a --palette"),
        ([*PROXIMITY, "-k", 4, "--palette", "slots.csv"], "the palette has 3"),
        (["--minimize", "clashes", "-k", 2, "--penalties", 1], "penalties are for proximity"),
        (["--penalties", 1], "--penalties is for --minimize proximity"),
        (["-k", 3], "-k is for --minimize"),
    ],
)
def test_options_that_do_not_fit_are_bad_usage(options, cause):
    assert cause in refusal(run("cga-check", "exams.csv", "ours.csv", *options), 2)


def test_a_timetable_is_priced_and_later_commands_take_the_cost_from_the_records():
    priced = run("cga-check", "exams.csv", "ours.csv", *PROXIMITY, "-k", 4, "--penalties", "3,0.5")
    assert cost(priced) == 2 * 3 + 0.5
    assert cost(run("cga-check", "exams.csv", stdin=priced.stdout)) == 6.5
    assert cost(run("cga-check", "exams.csv", "--penalties", 1, stdin=priced.stdout)) == 2
    assert cost(run("cga-check", "exams.csv", "--minimize", "clashes", stdin=priced.stdout)) == 0


@pytest.mark.parametrize(
    ("palette", "expected"),
    [
        ("slot\nMon\nTue\nWed\n", 2 * 8 + 16),
        ("slot,position\nMon,1\nTue,2\nWed,6\n", 2 * 1 + 2),
        ("slot,day\nMon,1\nTue,1\nWed,2\n", 2 * 4 + 8),
        ("slot,date\nMon,2026-06-05\nTue,2026-06-05\nWed,2026-06-08\n", 2 * 1 + 2),
    ],
)
def test_a_palette_says_how_far_apart_colors_lie(folder, palette, expected):
    """Art and Bio share two students, and Bio and Law one. A weekend has three nights."""
    (folder / "slots.csv").write_text(palette)
    table = "Exam,Slot\nArt,1\nBio,3\nLaw,2\n"
    (folder / "named.csv").write_text(table)
    done = run("cga-check", "exams.csv", "named.csv", *PROXIMITY, "--palette", "slots.csv")
    assert cost(done) == expected


@pytest.mark.parametrize(
    ("table", "options", "cause"),
    [
        ("Art,1\nBio,1\nLaw,2", [], "puts Art and Bio in one slot, but both have student 'Al'"),
        ("Art,Tue\nBio,Tue\nLaw,Mon", [*PROXIMITY, "--palette", "slots.csv"], "in slot Tue"),
        ("Art,1\nBio,2\nLaw,", [*PROXIMITY, "-k", 3], "gives no slot to Law"),
        ("Art,1\nBio,2\nLaw,4", [*PROXIMITY, "-k", 3], "ours.csv:4: there is no color 4"),
        ("Art,1\nBio,2\nLaw,1", ["--capacity", 2], "capacity"),
        ("Art,1\nBoi,2\nLaw,1", [], "ours.csv:3:"),
    ],
)
def test_a_timetable_that_does_not_count_is_told_why(folder, table, options, cause):
    (folder / "ours.csv").write_text(f"vertex,color\n{table}\n")
    assert cause in refusal(run("cga-check", "exams.csv", "ours.csv", *options))


def test_a_blank_color_is_dropped(folder):
    (folder / "ours.csv").write_text("vertex,color\nArt,1\nBio,\nLaw,1\n")
    assert cost(run("cga-check", "exams.csv", "ours.csv", "--minimize", "dropped", "-k", 1)) == 3


def test_every_command_takes_a_timetable():
    given = ["exams.csv", "named.csv", "--palette", "slots.csv"]
    assert run("cga-show", *given, "--csv").stdout.split()[1:] == FILES["named.csv"].split()[1:]
    for tool in ("cga-solve", "cga-color"):
        done = run(tool, *given, *PROXIMITY, "--effort", 0.01)
        assert 32 in [record["cost"] for record in parse(done.stdout, "coloring")], done.stderr
    assert parse(run("cga-check", "exams.csv", "ours.csv").stdout, "result")[0]["upper"] == 3


def test_of_a_plain_run_only_the_last_coloring_must_count():
    header = parse(run("cga-graph", "exams.csv").stdout)[0]
    three = {"type": "coloring", "classes": [["Art"], ["Bio"], ["Law"]]}
    two = {"type": "coloring", "classes": [["Art", "Law"], ["Bio"]]}
    check = ["cga-check", "exams.csv", *PROXIMITY, "-k", 2]
    assert cost(run(*check, stdin=lines(header, three, two))) == 48
    assert "takes 3 slots, and may take only 2" in refusal(run(*check, stdin=lines(header, three)))


def test_weights_and_reading_options_are_taken_from_the_records_apart(folder):
    (folder / "masts.csv").write_text("x,y,z,load\nb,a,a,3.5\nc,b,a,4\nc,a,b,3\n")
    (folder / "ours.csv").write_text("a,1\nb,1\nc,2\n")
    done = run("cga-check", *WEIGHTED, "ours.csv", "--fields", "x,y")
    for options in ([], ["--weights", "load"], ["--fields", "x,y"]):
        assert cost(run("cga-check", "masts.csv", *options, stdin=done.stdout)) == 3.5
    (folder / "bare.csv").write_text("from,to\na,b\nb,c\na,c\n")
    assert "'load'" in refusal(run("cga-check", "bare.csv", "--format", "csv", stdin=done.stdout))


def test_weights_without_a_cost_and_a_cost_without_its_weights_are_warned_of():
    assert "--weights load takes" in run("cga-graph", *WEIGHTED[:-2], "--quiet").stderr
    assert "no effect" in run("cga-graph", "masts.csv", *WEIGHTED[-2:], "--quiet").stderr
    assert not run("cga-graph", *WEIGHTED, "--quiet").stderr


@pytest.mark.parametrize(
    "damage",
    [
        {"minimize": "beauty"},
        {"minimize": 3},
        {"colors": None},
        {"colors": 0},
        {"colors": 10**12},
        {"penalties": ["x"]},
        {"penalties": [-1]},
        {"minimize": "clashes"},
    ],
)
def test_a_damaged_cost_is_bad_input(damage):
    header = parse(run("cga-graph", "exams.csv", *PROXIMITY, "-k", 3).stdout)[0]
    header["problem"] |= damage
    assert "stdin:1: " in refusal(run("cga-check", "exams.csv", stdin=lines(header)))


@pytest.mark.parametrize(
    ("graph", "keywords"),
    [
        ("masts.csv", {"minimize": "clashes", "k": 2, "weights": "load"}),
        ([("a", 2, 0.1), (2, "c", 7)], {"minimize": "proximity", "k": 3, "weights": 3}),
        ("exams.csv", {"minimize": "proximity", "k": 3, "penalties": [2, 0.5]}),
        ("exams.csv", {"minimize": "proximity", "k": 3, "distance": 2}),
        ("exams.csv", {"minimize": "dropped", "k": 1}),
        ("exams.csv", {"minimize": "imbalance", "palette": ["am", "pm"], "sizes": {"Art": 0.5}}),
        (
            {"A b": [1, 2], "C, d": [1, 2], 7: [2], "idle": []},
            {"minimize": "proximity", "k": 3, "format": "rosters"},
        ),
    ],
)
def test_the_commands_price_what_python_writes_the_same(graph, keywords):
    solution = cgatools.solve(graph, effort=0.2, **keywords)
    arguments = solution.write("run.jsonl", inputs="inputs")
    for given in (arguments, [arguments[0], arguments[-1]]):
        done = run("cga-check", *given, "--quiet")
        assert cost(done) == solution.cost > 0 and not done.stderr
        assert parse(done.stdout, "result")[0]["least_cost"] == solution.least_cost


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"minimize": "clashes"}, "number of colors or a palette"),
        ({"minimize": "beauty", "k": 2}, "must be one of"),
        ({"penalties": [1]}, "penalties are for"),
        ({"minimize": "proximity", "k": 2, "penalties": [-1]}, "a penalty"),
    ],
)
def test_python_refuses_keywords_that_do_not_fit(keywords, cause):
    with pytest.raises(ValueError, match=cause):
        cgatools.solve("exams.csv", **keywords)


def test_python_warns_of_weights_in_its_own_words():
    with pytest.warns(UserWarning, match="weights='weight' takes"):
        cgatools.solve([(1, 2, {"weight": 2})], minimize="clashes", k=1, effort=0.01)
