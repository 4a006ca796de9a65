import random

import pytest
from damage import assert_graph_or_one_line, mutated
from timetables import DRESSINGS, KNOWN, LAYOUTS, UNKNOWN, Timetable, advice

from cgatools.errors import InputError
from cgatools.formats.catalog import TABLES

PATH = "Ann-Bob Bob-Cy"
TIMETABLE = "Art-Law Law-Math Zoo"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2\n2 3\n", "1-2 2-3"),
        ("# a comment\n10\t20\n20 30  # another\n\n", "10-20 20-30"),
        ("0 1 {}\n1 2 {}\n", "0-1 1-2"),
        ("Name,Exam\nann,Art\nann,Law\n", "Art-Law"),
        ("1 2\n2 3\n9\n", "1-2 2-3 9"),
        ('"New York" Boston\nBoston Reno\n', "Boston-New York Boston-Reno"),
        ("1 5000000000\n1 2000000000\n", "1-2000000000 1-5000000000"),
        ("4 6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n", "0-1 0-2 0-3 1-2 1-3 2-3"),
        ("# Nodes: 4 Edges: 2\n0 1\n1 2\n", "0-1 1-2 3"),
        ("source target\n1 2\n", "1-2"),
        ("left right\n1 2\n2 3\n", "1-2 2-3"),
        ("u v\nv w\n", "u-v v-w"),
        (",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8"),
        ('"from" "to"\n"1" "a" "b"\n', "a-b"),
        ("a -- b\nb -- c\n", "a-b b-c"),
        ("from,to\nNA,ZA\nBW,NA\n", "BW-NA NA-ZA"),
        (",i,sum,total\ni,0,1,0\nsum,1,0,1\ntotal,0,1,0\n", "i-sum sum-total"),
        ("Student,Exams\nann,Art;Law\nbob,Zoo\n", "Art-Law Zoo"),
        ("Ann,Bob\nBob,Cy\n", PATH),
        ("Ann | Bob\nBob | Cy\n", PATH),
        ("From;To\r\nAnn;Bob\r\n;\r\nBob;Cy\r\n", PATH),
        ("sep=;\nsource;target\nAnn;Bob\nBob;Cy\n", PATH),
        ("node1,node2\nAnn,Bob\nBob,Cy\n", PATH),
        ("Exam A\tExam B\nAnn\tBob\nBob\tCy\n", PATH),
        ("node1,node2\nnode3,node4\n", "node1-node2 node3-node4"),
        ('source,target\n"Li, Ann","5"" disk"\n', '5" disk-Li, Ann'),
        ("Li, Ann;Bob\nBob;Wu, Cy\n", "Bob-Li, Ann Bob-Wu, Cy"),
        ("#f00,#0f0\n#0f0,#00f\n", "#00f-#0f0 #0f0-#f00"),
        ("Student,Exam\nann,Art\nann,Law\nbob,Law\nbob,Math\nbob,Law\ncy,Zoo\n", TIMETABLE),
        ("Course Code,Course Name,StudentID\n1,x,1\n2,y,1\n3,z,2\n", "1-2 3"),
        ("Student,Exam 1,Exam 2\nann,Art,Law\nbob,Math,Law\ncy,,Zoo\n", TIMETABLE),
    ],
)
def test_an_ordinary_file_is_read_without_a_word(read, drawn, text, expected):
    assert drawn(text) == expected
    assert read(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        ("1 2 0.5\n2 3 7\n", "1-2 2-3", "ignored: weights"),
        ("1 2 0,5\n2 3 1,5\n", "1-2 2-3", "ignored: weights"),
        ("a b {'x': 1, 'y': 2}\nb c {}\n", "a-b b-c", "ignored: weights"),
        (",source,target\n0,Ann,Bob\n1,Bob,Cy\n", PATH, None),
        ("Id,Target,Source,Type\n0,Ann,Bob,x\n1,Bob,Cy,y\n", PATH, None),
        ("Clashes, May 2024\n\nfrom,to\nAnn,Bob\nBob,Cy\n", PATH, ":1: skipped as a title"),
        ("from,to\nAnn,Bob\nfrom,to\nBob,Cy\n", PATH, ":3: skipped as a copy of the header"),
        ("4 2\n1 2\n2 3\n", "1-2 2-3 4", ":1: taken as an 'n m' line"),
        ("1 0\n", "1", ":1: taken as an 'n m' line"),
        ("4\n0 1\n1 2\n", "0-1 1-2 3", ":1: taken as the number of vertices"),
        ("source,target\nAnn,Bob\nBob,Cy\nZed,\n", PATH + " Zed", ":4: a row with one name"),
        ("Student,Exam\n1,Law\n1,Art\n2,LAW\n", "Art-Law LAW", "'LAW' and 'Law' look alike"),
        ("Student,Exam\n1,7\n1,8\n2,NaN\n", "7-8", "taken as an empty cell: 'NaN'"),
        ("Student,Exam\nann,Art\n,Law\n", "Art-Law", ":3: an empty cell is taken as the student"),
        ("Student,Exam\n1,Art\n1,Law\nTotal,2\n", "Art-Law", ":4: skipped as a total"),
        ("```\nAnn,Bob\nBob,Cy\n```\nEnjoy!\n", PATH, "inside the code fence"),
        ("1,2.0\n2,3.0\n", "1-2 2-3", "as the vertex"),
        ("1 2\n2 3\n3", "1-2 2-3", ":3: the last line has one vertex"),
        ("1,3\n1,4\n2,4\n", "1-3 1-4 2-4", "--format enrolments"),
    ],
)
def test_what_is_assumed_or_ignored_is_said(read, drawn, text, expected, warning):
    assert drawn(text) == expected
    assert [warning in said for said in read(text).warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "hints", "expected"),
    [
        ("Who,Whom\nAnn,Bob\nBob,Cy\n", {"header": True}, PATH),
        ("Al,Di\nAnn,Bob\n", {"header": False}, "Al-Di Ann-Bob"),
        ("4 2\n1 2\n2 3\n", {"header": False}, "1-2 2-3 2-4"),
        ("x,Who,Whom\n1,Ann,Bob\n2,Bob,Cy\n", {"fields": ["who", "WHOM"]}, PATH),
        ("from to\n1 Ann Bob\n2 Bob Cy\n", {"fields": [2, 3], "header": True}, PATH),
        ("x,Ann,Bob\ny,Bob,Cy\n", {"fields": [2, 3]}, PATH),
        ("Fach,Nr\nArt,1\nLaw,1\n", {"fields": ["Nr", "Fach"], "format": "enrolments"}, "Art-Law"),
        ("1,1\n1,2\n2,3\n", {"format": "enrolments"}, "1-2 3"),
        ("Course,Exam,Student\na,x,1\na,y,1\n", {"fields": ["Exam", "Student"]}, "x-y"),
    ],
)
def test_options_settle_doubt(drawn, text, hints, expected):
    assert drawn(text, **hints) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Who,Whom\nAnn,Bob\nBob,Cy\n", "g:1: is ['Who', 'Whom'] a header or data"),
        ("a b c\nb d e\nb f g\n", "g:1: a row has 3 fields, and an edge has two"),
        ("1 2\n2 3 4 5\n1 5\n", "a row has 4 fields"),
        ("s1,Art\ns1,Law\ns2,Law\n", "g:1: what is to be colored"),
        ("0,1\n10,13\n10,11\n", "g:1: is ['0', '1'] a header or data"),
        ("Student,Exam\n", "g:1: this is a header, and no row"),
        ("When,Who\n09:00,10:00\n10:00,08:00\n09:00,08:00\n", "the times in column When"),
        ("Exam,Students\nArt,2\nBio,2\nLaw,3\n", "who, or only how many"),
        ("Student,Exam 1,Exam 2\n1,AI,NA\n2,OS,DB\n", "is 'NA' a name"),
        ("id,a,b\n0,5,6\n1,6,7\n", "--fields"),
        ("from,to\nLi, Ann,Bob\n", "g:2: expected no more fields than the header has"),
        ('from,to\na,b\n"c,d\n', "g:3: a quotation mark"),
        ("4 6\n0 1\n0 2\n0 3\n1 2\n", "g:1: the header declares 6 edges, but the file lists 4"),
        ("3 6\n0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n", "vertex 3 is not in 0..2"),
        ("# Nodes: 4 Edges: 3\n0 1\n1 2\n", "declares 3 edges"),
        ("Student,Exam\nann,Art\nann,Zoo\n,Law\n", "g:4: this row has no student"),
        ("Student,Exam\nann,Art;Law\nbob,Zoo\n", "one name or several"),
        ("Student,Course,Exam\nann,a,x\n", "g:1: what is Exam to Course"),
        ("(1, 2)\n(2, 3)\n", "half of something in brackets"),
        ("some\nwords\n", "g:1: expected an edge"),
        ("# nothing\n", "nothing but comments"),
        ("a b\nb " + "x" * 20_000 + "\n", "g:2: the name"),
    ],
    ids=lambda value: value[:30],
)
def test_doubt_and_damage_are_refused(read, text, message):
    with pytest.raises(InputError) as error:
        read(text)
    assert message in str(error.value)


def test_numbers_stay_numbers_while_json_keeps_them_whole(read):
    graph = read(f"{2**53 - 1} {2**53}\n{2**53} 007\n007 7\n").graph
    assert graph.names == [7, 2**53 - 1, "007", str(2**53)]


@pytest.mark.parametrize("spread", [1, 3, 10**6, 10**12])
@pytest.mark.parametrize("spelling", ["{}", "v{}"])
def test_any_ids_give_the_listed_edges(read, spread, spelling):
    rng = random.Random(spread)
    ids = [spelling.format(v * spread) for v in range(2000)]
    pairs = [rng.sample(ids, 2) for _ in range(9000)]
    graph = read("".join(f"{u} {v}\n" for u, v in pairs)).graph
    found = {frozenset(str(graph.names[v]) for v in e) for e in zip(*graph.edges(), strict=True)}
    assert found == set(map(frozenset, pairs))


TAKES = {
    "Ada": ["Bio", "Law"],
    "Bo": ["Law", "Art"],
    "Cy": ["Art", "Bio", "Math"],
    "Di": ["Math", "Chem"],
    "Ed": ["Chem"],
    "Fay": ["Law", "Math"],
}
EXAMS = ["Art", "Bio", "Chem", "Law", "Math"]
CLASHES = "Art-Bio Art-Law Art-Math Bio-Law Bio-Math Chem-Math Law-Math"


def long(header, row):
    pairs = [(i, name, exam) for i, (name, exams) in enumerate(TAKES.items()) for exam in exams]
    lines = (row.format(i=i, s=s, e=e, row=k, odd=i % 2) for k, (i, s, e) in enumerate(pairs))
    return "\n".join([header, *lines, ""])


def wide(header, row, sign=",", filler=None):
    lists = {
        s: exams + [filler] * (3 - len(exams)) * (filler is not None) for s, exams in TAKES.items()
    }
    lines = (
        row.format(s=s, x=sign.join(exams), r=exams, n=len(TAKES[s])) for s, exams in lists.items()
    )
    return "\n".join([header, *lines, ""])


def ticks(header, row, yes, no):
    marks = {s: ",".join(yes if e in exams else no for e in EXAMS) for s, exams in TAKES.items()}
    lines = (row.format(s=s, x=x, n=len(TAKES[s])) for s, x in marks.items())
    return "\n".join([header.format(",".join(EXAMS)), *lines, ""])


@pytest.mark.parametrize(
    "text",
    [
        long("Vorname;Nachname;Fach", "A{odd};{s};{e}"),
        long("First name,Last name,Exam", "{s},Li,{e}"),
        long("ID,Student,Exam", "{row},{s},{e}"),
        long("Student ID,Name,Module,Grade,Lecturer", "S{i},Kim,{e},B,Dr {odd}"),
        long("Teacher,Class", "{s},{e}"),
        long("Email,Workshop", "{s}@example.org,{e}"),
        long("Zed,Course", "{s},{e}"),
        long("Student,Exam,Paid,Attended", "{s},{e},{odd},1"),
        long("Öğrenci No,Ders Kodu", "{i},{e}"),
        long("学号,课程名称", "{i},{e}"),
        long("Student,Exam", "{s},{e}") + "\nWritten on 5 May by the registry\n",
        long("Student,Exam", "{s},{e}") + "Gil,\nHal,none\nTotal: 12\n",
        wide("Student,Exams", "{s},{x}"),
        wide("Student,Exam 1,Exam 2,Elective", "{s},{x}", filler=""),
        wide("Student,1st exam,2nd exam,3rd exam", "{s},{x}", filler="0"),
        wide("Student,Paper A,Paper B,Paper C,Total", "{s},{x},{n}", filler="-"),
        wide("Name,First choice,Second choice,Third choice", "{s},{x}", filler=""),
        wide("Exam 1,Exam 2,Exam 3", "{x}", filler=""),
        wide("Timestamp,Your name,Which exams will you sit?", '2026/05/01 10:0{n},{s},"{x}"', ", "),
        wide("Student,Exams", '{s},"{r}"'),
        wide("Student,Exams", "{s},{x}", " + "),
        wide("Student,Exams", "{s},{x}", "/"),
        ticks("Student,{},Total", "{s},{x},{n}", "1", "") + "Total,2,2,2,3,3,12\n",
        ticks("Student,{},Notes", "{s},{x},late", "✓", "✗"),
        ticks("Student,{}", "{s},{x}", "1", "0").replace("Bo,1", "Bo,1e0"),
        "Neighbors,Exam\nBio;Law;Math,Art\nLaw;Math,Bio\nMath,Chem\nMath,Law\n",
        ticks("Name,{}", "{s},{x}", "Y", "N"),
        ticks("Student,{}", "{s},{x}", "bai", ""),
        ticks("Student \\ Exam,{}", "{s},{x}", "x", "-"),
        "Exam,Ada,Bo,Cy,Di,Fay,Total\nArt,,x,x,,,2\nBio,x,,x,,,2\nChem,,,,x,,1\nLaw,x,x,,,x,3\n"
        "Math,,,x,x,x,3\n",
        ",Art,Bio,Chem,Law\nBio,4,,,\nChem,0,0,,\nLaw,1,2,0,\nMath,1,1,9,3\n",
    ],
    ids=lambda text: ascii(text[:40]),
)
def test_a_timetable_is_read_as_people_keep_it(drawn, text):
    assert drawn(text, "g.csv") == CLASHES


@pytest.mark.parametrize(
    "text",
    [
        long("Who,What", "{s},{e}"),
        long("", "{s},{e}"),
        long("V1,V2", "S10{i},{e}"),
        long("Student,Zed,Yon", "{s},{e},q{row}"),
        long("Student,Exam,From,To", "{s},{e},9,1{odd}"),
        wide("", "{s}: {x}", ", "),
        wide("", "{s},{x}"),
        wide("Student,Mon,Tue,Wed", "{s},{x}", filler="keine"),
        ticks(",{}", "{s},{x}", "1", "0"),
        ticks("Student,{}", "{s},{x}", "bai", "ez"),
    ],
    ids=lambda text: ascii(text[:40]),
)
def test_in_doubt_one_piece_of_advice_gives_the_timetable(read, drawn, text):
    with pytest.raises(InputError) as error:
        drawn(text, "g.csv")
    offers = advice(str(error.value))
    assert CLASHES in [drawn(text, "g.csv", **hints) for hints in offers]
    for hints in offers:
        assert f"[{read(text, 'g.csv', **hints).reading.partition(': ')[2]}]" in str(error.value)


@pytest.mark.parametrize("dressing", DRESSINGS)
@pytest.mark.parametrize("layout", ["long", "wide", "ticks", "neighbors in a cell"])
def test_a_timetable_is_read_in_any_dressing(read, layout, dressing):
    timetable = Timetable.random(random.Random(layout + dressing), KNOWN[0])
    assert timetable.is_graph(read(DRESSINGS[dressing](LAYOUTS[layout](timetable)), "g.csv").graph)


def test_the_reading_is_told_in_the_user_s_words(read):
    loaded = read(long("Student,Exam,Room", "{s},{e},R{odd}"))
    assert loaded.reading == "enrolments: 5 exams, 6 students, 7 clashes; ignored column Room"


def test_canonically_equal_spellings_are_one_name_and_a_lone_one_is_kept(read):
    composed, decomposed = "Zo\u00eb", "Zoe\u0308"
    assert read(f"from,to\nAl,{decomposed}\n{composed},Bo\n").graph.names == ["Al", "Bo", composed]
    assert read(f"from,to\nAl,{decomposed}\n").graph.names == ["Al", decomposed]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_damaged_table_gives_a_graph_or_one_line(read, layout):
    rng = random.Random(layout)
    for _ in range(20):
        rows = LAYOUTS[layout](Timetable.random(rng, rng.choice(KNOWN + UNKNOWN)))
        data = mutated(rng.choice(list(DRESSINGS.values()))(rows).encode(), rng)
        hints = rng.choice([{}, {}, {"transpose": True}, {"header": False}, {"fields": [2, 1]}])
        assert_graph_or_one_line(read, data, format=rng.choice([None, None, *TABLES]), **hints)


LESSONS = "Lesson,Teacher,Class,Room\nL1,1,2,3\nL2,2,3,1\nL3,3,1,2\nL4,1,3,4\n"
MATCHES = "Bay City-Rovers Bay City-Town Rovers-Town"
EXAM_ROWS = "Student,Exam\nAda,Art\nAda,Law\n{}Bo,Law\nBo,Zoo\n{}"


@pytest.mark.parametrize(
    ("text", "hints", "expected"),
    [
        (LESSONS, {}, "L1-L4 L2-L4 L3"),
        (LESSONS, {"format": "resources", "fields": ["Lesson", "Teacher"]}, "L1-L4 L2 L3"),
        ("Job,Machine,Operator,Hours\nA,1,1,2\nB,1,1,3\nC,2,3,2\n", {}, "A-B C"),
        ('Lesson,Teachers,Room\nA,"Li;Wu",1\nB,Wu,2\nC,Li,3\n', {}, "A-B A-C"),
        ("Round 1\nRovers vs Bay City\nRound 2\nBay City v Town\n3. Town - Rovers\n", {}, MATCHES),
        ("Day,Match\n1,Rovers vs Bay City\n2,Bay City vs Town\n3,Town vs Rovers\n", {}, MATCHES),
        ("OID,src_NAME,nbr_NAME,LENGTH\n1,Ann,Bob,2.5\n2,Cy,Bob,1.5\n", {}, PATH),
        (EXAM_ROWS.format("Ada Total,2\n", "Bo Total,2\n"), {}, "Art-Law Law-Zoo"),
        (EXAM_ROWS.format("", "\nSigned by the dean,5 May\n"), {}, "Art-Law Law-Zoo"),
        ("Row Labels,Art,Law,Zoo,Grand Total\nAda,2,1,,3\nBo,,1,1,2\n", {}, "Art-Law Law-Zoo"),
        ("Teacher,Class\nAda,7a\nAda,7b\n", {"items": "edges"}, "('Ada', '7a')-('Ada', '7b')"),
        (
            "Teacher,Class\n1,1\n1,2\n",
            {"items": "edges"},
            "('Teacher 1', 'Class 1')-('Teacher 1', 'Class 2')",
        ),
    ],
)
def test_resources_matches_and_rows_that_are_no_data(drawn, text, hints, expected):
    assert drawn(text, **hints) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Student,Dept,Course No\nA,X,1\nA,Y,1\nB,X,1\nB,X,2\n", "X 1-X 2 X 1-Y 1"),
        ("Student,Class,Option\nA,7a,Art\nA,7a,Law\nB,7b,Law\nB,7b,Zoo\n", "Art-Law Law-Zoo"),
        ("From mast,From cell,To mast,To cell\nA,1,A,2\nA,2,B,1\n", "A 1-A 2 A 2-B 1"),
    ],
)
def test_a_column_that_changes_the_graph_is_never_dropped_in_silence(drawn, text, expected):
    with pytest.raises(InputError) as error:
        drawn(text)
    assert drawn(text, **advice(str(error.value))[0]) == expected
