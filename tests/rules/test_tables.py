"""Rule tables and palettes, as people save them."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import openpyxl
import pytest

from cgatools.errors import InputError
from cgatools.formats.hints import Hints
from cgatools.formats.lookup import Colors
from cgatools.formats.palette import Palette, read_palette
from cgatools.formats.read import read_graph
from cgatools.formats.rule_tables import read_rule_table
from cgatools.formats.rules import read_rules
from cgatools.problem.rule import TableForm, TableRule, Value

CLASHES = "source,target\nLaw,Art\nArt,Bio\nBio,Law\nBio,sum\n"
SLOTS = ["Mon am", "Mon pm", "Tue am", "Tue pm"]
WEEK = "\n".join(SLOTS)
APART = type("apart", (TableRule,), {"name": "apart", "form": TableForm(2, [Value("gap", "gap")])})
DEMANDS = type(
    "demands",
    (TableRule,),
    {
        "name": "demands",
        "form": TableForm(1, [Value("count", "count"), Value("gap", "gap", required=False)]),
    },
)
TOGETHER = type("together", (TableRule,), {"name": "together", "form": TableForm(None)})


@pytest.fixture
def saved(tmp_path):
    def saved(name, content):
        """Return the path of a file with this text, or of a workbook with these rows."""
        if isinstance(content, str):
            (path := tmp_path / f"{name}.csv").write_bytes(content.encode())
            return str(path)
        book = openpyxl.Workbook()
        for row in content:
            book.active.append(row)
        book.save(path := tmp_path / f"{name}.xlsx")
        return str(path)

    return saved


@pytest.fixture
def read(saved):
    def read(option, content, palette=None, clashes=CLASHES):
        """Return the rule by name, with colors from 1, and the warnings as one text."""
        plain = read_graph(saved("graph", clashes)).problem
        given = {"palette": [saved("palette", palette)]} if palette else {}
        (*_, rule), warnings = read_rules(
            plain, given | {option: [saved(option, content)]}, Hints()
        )
        found = {
            plain.graph.names[v]: values[0] if option == "sizes" else {c + 1 for c in values}
            for (v,), values in rule.entries
        }
        return found, "\n".join(
            [
                *warnings,
                *islice(
                    rule.warnings(replace(plain, rules=[rule])),
                    option == "sizes" and len(found) < plain.graph.n,
                ),
            ]
        )

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Law,3\nArt,2",
        "\ufeffExam;Slot\r\nLaw;3\r\nArt;2\r\nBio;\r\n;\r\n",
        "Fixed exams\n\nExam\tPeriod\tNote\nLaw\t3.0\tdean's wish\nArt\t02\t\n",
        "Fixed exams, summer\nExam,Slot\nLaw,3\nExam,Slot\nArt,2\nTotal,2\n\nAsk the dean first\n",
        "Fixed exams\n\nLaw,3\nArt,2",
        ",vertex,color\n0,Law,3\n1,Art,2\n",
        ",color\nLaw,3\nArt,2\n",
        "color,vertex\n3,Law\n2,Art\n",
        "Session,Slot,Note\nLaw,3,early\nArt,2,\n",
        "Exam,Slot,Date\nLaw,3,2025-06-02\nArt,2,2025-06-01\n",
        "Law 3\nArt 2\nLaw 3\n",
        "| exam | slot |\n|---|---|\n| Law | 3 |\n| Art | 2 |\n",
        "Prüfung,Termin\nLaw,3\nArt,2\n",
        "Exam,1,2,3\nLaw,,,x\nArt,,x,\n",
    ],
)
def test_a_table_is_read_as_people_save_it(read, text):
    assert read("preset", text)[0] == {"Law": {3}, "Art": {2}}


@pytest.mark.parametrize("option", ["allowed", "forbidden"])
@pytest.mark.parametrize(
    "text",
    [
        'Exam,Slots\nLaw,"Mon am, Tue pm"\nArt,Mon pm\n',
        'Law,"Mon am\nTue pm"\nArt,2\n',
        "Law,Mon am; Tue pm;\nArt,Mon pm\n",
        "Exam,Choice 1,Choice 2\nLaw,Mon am,Tue pm\nArt,Mon pm,\n",
        "Exam,Day,Session\nLaw,Mon,am\nArt,,pm\nLaw,Tue,pm\n",
        "Exam,Mon am,Mon pm,Tue am,Tue pm\nLaw,x,,,x\nArt,,X,,\n",
        ",Mon am,Mon pm,Tue pm,Total\nLaw,1,0,1,2\nArt,0,1,0,1\n",
        "EXAM,MON AM,MON PM,TUE PM\nLaw,x,,x\nArt,,x,\n",
        "Exam,1,2,3,4\nLaw,1,,,1\nArt,,1,,\n",
        "Slot,Law,Art\nMon am,yes,no\nMon pm,no,yes\nTue pm,yes,no\n",
    ],
)
def test_colors_are_listed_in_cells_or_ticked(read, option, text):
    assert read(option, text, WEEK)[0] == {"Law": {1, 4}, "Art": {2}}


def test_a_name_with_a_comma_stays_whole(read):
    palette = 'Mon\n"Mon, late"\nTue\n'
    assert read("allowed", 'Law,"Mon, late, Tue"\nArt,"Mon, Tue"', palette)[0] == {
        "Law": {2, 3},
        "Art": {1, 3},
    }


def test_a_cross_among_ticks_says_no_unless_the_grid_forbids(read):
    grid = "Exam,1,2\nLaw,✓,✗\nArt,✗,✗\n"
    lists, warnings = read("allowed", grid)
    assert lists == {"Law": {1}} and "'Art' has no tick" in warnings
    with pytest.raises(InputError, match="both ticks and crosses"):
        read("forbidden", grid)


def test_one_table_may_hold_two_rules(read):
    text = "Exam,Allowed slots,Forbidden slots\nLaw,1 2,3\n"
    assert read("allowed", text)[0] == {"Law": {1, 2}}
    assert read("forbidden", text)[0] == {"Law": {3}}


def test_a_vertex_may_be_called_sum(read):
    assert read("sizes", "Country,Population\nLaw,2\nsum,2\n")[0] == {"Law": 2, "sum": 2}


def test_the_numbers_of_the_rows_are_no_vertices(read):
    text = "No,Exam,Slot\n1,3,1\n2,1,2\n"
    assert read("preset", text, clashes="source,target\n1,2\n2,3\n") == ({3: {1}, 1: {2}}, "")


def test_an_ignored_column_is_named(read):
    _, warnings = read("preset", "Exam,Slot,Room,Note\nLaw,1,Hall,early\n")
    assert warnings.endswith("preset.csv:1: these columns are ignored: 'Room'")


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("Law,2.5\nArt,1.2E+01\n", ("2.5", "12")),
        ("Exam;Size\nLaw;2,5\nArt;1,125\n", ("2.5", "1.125")),
        ("Exam,Seats,Size\nLaw,9,1.125\nArt,9,1/3\n", ("1.125", "1/3")),
        ([["Law", 0.1], ["Art", 3]], ("0.1", "3")),
    ],
)
def test_sizes_are_exact(read, text, sizes):
    assert read("sizes", text)[0] == {"Law": Fraction(sizes[0]), "Art": Fraction(sizes[1])}


@pytest.mark.parametrize(
    ("option", "text", "palette", "cause"),
    [
        ("preset", "Law,1\nBioo,2\n", None, "2: no vertex is named 'Bioo'; the nearest is 'Bio'$"),
        ("preset", "Law,1\nPhysics,2\n", None, "2: no vertex is named 'Physics'$"),
        ("preset", "Lwa,1\n", None, "1: no vertex is named 'Lwa'"),
        ("allowed", "Lwa,1,2\nArt,1\n", None, "1: no vertex is named 'Lwa'"),
        ("allowed", "Laws,Monday\n", WEEK, "1: no vertex"),
        ("allowed", 'Law,"Mon am, Tues pm"', WEEK, "named 'Tues pm'; the nearest is 'Tue pm'"),
        ("allowed", "Exam,Mon am,Tues\nLaw,x,x\n", WEEK, "1: no color of the palette is named"),
        ("allowed", "Exam,1,2\nLaw,x,x\nArt,maybe,\n", None, "3: 'maybe' is neither a tick"),
        ("allowed", "Exam,Day,Period\nLaw,1,2\n", None, "1: which columns are meant"),
        ("allowed", "Exam,Slot,Allowed\nLaw,1,yes\nLaw,2,no\n", None, "says no on some rows"),
        ("preset", "Law,slot\n", None, "1: color 'slot'"),
        ("preset", "Law,0\n", None, "1: color '0' is not in 1.."),
        ("preset", "Law,Mon\n", None, "names need --palette"),
        ("preset", "Law,1\nLaw,2\n", None, "2: vertex 'Law' has another color"),
        ("preset", "Law,1,2\n", None, "1: expected one color"),
        ("preset", 'Law,"1,2"\n', None, "1: expected one color"),
        ("preset", [["Exam", "Slot"], ["Law", "#N/A"]], None, "cell B2 holds #N/A"),
        ("forbidden", "Law,1\nArt,\n", None, "2: this row names no color"),
        ("sizes", "vertex,size\nLaw,1,200\n", None, "2: this row has more fields"),
        ("sizes", 'Law,"1,200"\n', None, "1: size '1,200' could be thousands or decimals"),
        ("sizes", "Law;1.200\nArt;2,5\n", None, "1: size '1.200' could be thousands"),
        ("sizes", "Law,-2\n", None, "1: size '-2' is not a number"),
        ("sizes", "Law,1e999999999\n", None, "is not a number"),
        ("preset", "", "Mon\nMon\n", "palette.csv:2: 'Mon' is already on line 1"),
        ("preset", "", "Slot\n", "names no color"),
        ("preset", "", "Mon,30\nTue,40\n", "several columns need a header"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(read, option, text, palette, cause):
    with pytest.raises(InputError, match=cause):
        read(option, text, palette)


@pytest.mark.parametrize(
    ("text", "names", "warning"),
    [
        ("sep=,\nMon\nTue", ["Mon", "Tue"], ""),
        ("Exam slots\nMon\nTue", ["Mon", "Tue"], ""),
        ("Exam week\n\nSlot\nMon\nTue\n", ["Mon", "Tue"], "what is above it as a title"),
        ("Exam week\n\nMon\nTue\n", ["Mon", "Tue"], "'Exam week' is skipped"),
        ("No,Slot,Hall\n1,Mon,A\n2,Tue\n", ["Mon", "Tue"], "ignored: 'Hall'"),
        ("Frequency (MHz)\n101.10\n101.30\n", ["101.10", "101.30"], ""),
        ("Frequenz\n101,1\n101,3\n", ["101,1", "101,3"], "'Frequenz' is taken as a heading"),
        (f"Slot\n{WEEK}\n\nNote: hall closed on Tue\n", SLOTS, "is skipped"),
        (f"{WEEK}\n\nThe hall is closed, sorry\nAsk the office\n", SLOTS, "is skipped"),
        (f"{WEEK}\nTotal: 4\n", SLOTS, "is skipped"),
        (f"{WEEK}\n\nWed am\n", [*SLOTS, "Wed am"], "taken as the last color"),
        ("Mon am\nMon pm\n\nTue am\nTue pm\n", SLOTS, ""),
        ("Day,Session\nMon,am\nMon,pm\nTue,am\nTue,pm\n", SLOTS, ""),
        ("Day,Session\nMon,am\n,pm\nTue,am\n,pm\n", SLOTS, ""),
        ("Day,Session\nMon,am\nTue,pm\n", ["Mon am", "Tue pm"], ""),
        ("Date,Time\n2 June,9:00\n3 June,14:00\n", ["2 June 9:00", "3 June 14:00"], ""),
        ("Day,Start,End\nMon,9:00,11:00\nMon,14:00,16:00\n", ["Mon 9:00", "Mon 14:00"], ""),
        ("Slot,Day,Time\nA,Mon,9:00\nB,Mon,14:00\n", ["A", "B"], ""),
        ("Day,Shift\nMon,early\nMon,late\nTue,\n", ["Mon early", "Mon late", "Tue"], ""),
        ("Kanal,Position\nA,1\nB,6\n", ["A", "B"], ""),
        ("Session,Day\nam,Mon\npm,Mon\n", SLOTS[:2], ""),
        ("Lunch\nTotal recall\n", ["Lunch", "Total recall"], ""),
        ("Slot 1\nSlot 2\n", ["Slot 1", "Slot 2"], ""),
        ("Day\nNight\n", ["Day", "Night"], ""),
        ("Slot\nDay\nNight\n", ["Day", "Night"], ""),
        ("Start\nMiddle\nEnd\n", ["Start", "Middle", "End"], ""),
        ("Session (am)\nSession (pm)\n", ["Session (am)", "Session (pm)"], ""),
    ],
)
def test_only_the_names_of_a_palette_become_colors(saved, text, names, warning):
    palette, warnings = read_palette(saved("palette", text), Hints())
    assert palette.names == names
    assert warning in "\n".join(warnings) and bool(warnings) == bool(warning)


def test_a_palette_may_give_capacities_positions_and_days(saved):
    text = "Day,Session,Seats,Position\nMon,am,7.5,1\n,pm,,2\nTue,am,30,6\n"
    palette = Palette(SLOTS[:3], [Fraction(15, 2), None, 30], [1, 2, 6], ["Mon", "Mon", "Tue"])
    assert read_palette(saved("palette", text), Hints()) == (palette, [])


@pytest.mark.parametrize(
    "days",
    [
        "2026-06-05|2026-06-08",
        "46178|46181",
        "46178.0|46181.0",
        "20260605|20260608",
        "2026-06-05 00:00:00|2026-06-08 00:00:00",
        "6/5/2026 0:00|6/8/2026 0:00",
    ],
)
def test_a_weekend_has_three_nights_however_its_dates_are_saved(saved, days):
    text = "Slot,Date\nA,{}\nB,{}\n".format(*days.split("|"))
    assert read_palette(saved("palette", text), Hints())[0].positions == [1, 5]


def test_a_no_break_space_may_set_off_thousands(saved):
    text = "Slot;Seats\nA;1\xa0500\nB;12\u202f000,5\n"
    assert read_palette(saved("palette", text), Hints())[0].capacities == [1500, 12000.5]


def test_a_time_is_found_as_a_workbook_spells_it(read):
    assert read("preset", "Law,14:00\n", "9:00:00\n14:00:00\n")[0] == {"Law": {2}}


@pytest.mark.parametrize(
    ("wanted", "text", "rows"),
    [
        (APART, "Law,Art,2\n", [(["Law", "Art"], [2])]),
        (APART, "Gap,First,Second\n2,Law,Art\n", [(["Law", "Art"], [2])]),
        (DEMANDS, "Law,3,2\nArt,1\n", [(["Law"], [3, 2]), (["Art"], [1])]),
        (DEMANDS, "Cell,Gap,Channels\nLaw,2,3\nArt,,1\n", [(["Law"], [3, 2]), (["Art"], [1])]),
        (DEMANDS, "vertex,count\nLaw,3\n", [(["Law"], [3])]),
        (TOGETHER, "Law,Art,Bio\nBio,sum\n", [(["Law", "Art", "Bio"], []), (["Bio", "sum"], [])]),
        (TOGETHER, "Group,Exam 1,Exam 2\nA,Law,Art\n", [(["Law", "Art"], [])]),
    ],
)
def test_a_row_may_hold_any_number_of_items_and_values(saved, wanted, text, rows):
    problem = read_graph(saved("graph", CLASHES)).problem
    graph = problem.graph
    found, _ = read_rule_table(saved("rule", text), wanted, problem, Colors(), Hints())
    assert [([graph.names[v] for v in row.items], row.numbers) for row in found] == rows


def test_two_columns_name_an_edge(saved):
    problem = read_graph(saved("graph", CLASHES), items="edges").problem
    graph = problem.graph
    [row], _ = read_rule_table(
        saved("rule", "Art,Law,Bio,sum,2"), APART, problem, Colors(), Hints()
    )
    assert row.items == [graph.index["Law", "Art"], graph.index["Bio", "sum"]]
    with pytest.raises(InputError, match="no edge joins 'Law' and 'sum'"):
        read_rule_table(saved("rule", "Law,sum,Art,Bio"), TOGETHER, problem, Colors(), Hints())
