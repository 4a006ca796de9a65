"""The page, as a browser sees it."""

import html
import json
import re
import shutil
import subprocess

import pytest
from support import INSTANCES, lines, run

from cgatools.report.plots import ticks

needs_chromium = pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is absent")

# The page refuses any script but its own, so it is driven from a frame around it.
FRAME = """<!DOCTYPE html><meta charset="utf-8"><pre></pre><script>
function probe(page, view) {
  const all = (selector, within = page) => [...within.querySelectorAll(selector)];
  const texts = (...where) => all(...where).map((each) => each.textContent);
  %s
}
</script><iframe src="page.html" width="%d" height="800" onload="
  parent.document.querySelector('pre').textContent =
    JSON.stringify(probe(this.contentDocument, this.contentWindow))"></iframe>"""


def in_browser(folder, script, width=1200):
    """Return what the script returns, once it has run on folder/page.html."""
    (folder / "frame.html").write_text(FRAME % (script, width))
    flags = "--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --dump-dom"
    flags += " --allow-file-access-from-files --disable-background-networking"
    offline, profile = "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder}/profile"
    command = ["chromium", *flags.split(), offline, profile, (folder / "frame.html").as_uri()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    found = re.search(r"<pre>(.+?)</pre>", done.stdout, re.DOTALL)
    assert found, done.stderr
    return json.loads(html.unescape(found[1]))


@needs_chromium
def test_names_stay_text_and_the_page_fits_a_phone(awkward, tmp_path):
    graph, records, names = awkward
    run("cga-show", graph, records, "--html", tmp_path / "page.html")
    script = """const root = page.documentElement;
    return {title: texts("h1"), drawn: texts("[data-vertex] text"), cells: texts("td"),
        numbers: texts(".number"), strays: all("b, i, [src], link").length,
        scripts: all("script").length, overflow: root.scrollWidth - root.clientWidth};"""
    seen = in_browser(tmp_path, script, width=380)
    spelled = [name.replace("\x1b", "\\x1b") for name in names]
    assert seen["drawn"] == spelled and set(spelled) <= set(seen["cells"])
    assert seen["numbers"] == list("12345678") and seen["title"][0].startswith("<i>[red]")
    assert (seen["strays"], seen["scripts"], seen["overflow"]) == (0, 1, 0)


@needs_chromium
def test_the_pool_sorts_and_filters_and_a_vertex_shows_its_edges(tmp_path):
    sizes = [9, 2, 11, 5, 1, 12, 3, 10, 4, 8, 7, 6, 13]
    records = lines(
        *({"type": "column", "vertices": list(range(n, 2 * n))} for n in sizes),
        {"type": "coloring", "classes": [[v] for v in range(1, 26)]},
    )
    run("cga-show", INSTANCES / "queen5_5.col", "--html", tmp_path / "page.html", stdin=records)
    script = """const pool = all(".listed").pop(), input = all("input", pool)[0];
    const sizes = () => texts("tbody tr:not([hidden]) td:first-child", pool).map(Number);
    const sorted = () => (all("button", pool)[0].click(), sizes());
    const orders = [sorted(), sorted()];
    input.value = "2";
    input.dispatchEvent(new view.Event("input"));
    all("[data-vertex='12'] circle")[0].dispatchEvent(new view.Event("mouseover", {bubbles: true}));
    return [...orders, sizes(), all(".picked").length];"""
    up, down, with_2, edges = in_browser(tmp_path, script)
    assert up == sorted(sizes) == down[::-1] and with_2 == [2]
    assert edges == 16  # A queen in the middle of the board.


def test_each_population_gets_a_line(c5):
    steps = [(3, 1, 5), (3, 2, 9), (2, 1, 7), (3, 1, 4)]
    fields = {"type": "generation", "alpha": 0, "best": 1}
    records = lines(*(fields | {"k": k, "generation": g, "population": p} for k, g, p in steps))
    population = run("cga-show", c5, "--html", "-", stdin=records).stdout.split("</figure>")[0]
    assert re.findall(r"</svg>(k = \d)", population) == ["k = 3", "k = 2", "k = 3"]
    assert "k = 3: 9 at 2" in population


def test_a_large_graph_is_not_drawn():
    records = lines({"type": "coloring", "classes": [[v] for v in range(1, 192)]})
    page = run("cga-show", INSTANCES / "myciel7.col", "--html", "-", stdin=records).stdout
    assert "191 colors" in page and "<svg" not in page and "http" not in page.split("</style>")[1]


@pytest.mark.parametrize("span", [(0, 0), (9, 9), (8.46, 10), (-1e299, 1e299), (2**53, 2**53)])
def test_ticks_are_few_and_span_the_data(span):
    levels = ticks(*span, 0.01)
    assert 2 <= len(set(levels)) <= 9 and levels[0] <= span[0] <= span[1] <= levels[-1]


@needs_chromium
def test_the_search_box_marks_a_student_or_an_exam_on_a_phone(tmp_path):
    rows = 'student,exam\n<b>Ada,</script>\n<b>Ada,Law\n"Bo ""B""",Law\n"Bo ""B""",<i>Art\n'
    (tmp_path / "exams.csv").write_text(rows)
    (tmp_path / "week.csv").write_text("day,time\n<i>Mon,am\n<i>Mon,pm\n<b>Tue,am\n")
    given = lines({"type": "coloring", "classes": [["</script>", "<i>Art"], [], ["Law"]]})
    flags = "exams.csv", "--palette", "week.csv", "--html", "page.html"
    run("cga-show", *flags, stdin=given, cwd=tmp_path)
    script = """const input = page.querySelector(".finder input"), root = page.documentElement;
    const find = (text) => {
      input.value = text;
      input.dispatchEvent(new view.Event("input"));
      return [texts(".found span"), texts(".finder p")[0]];
    };
    return {found: ["ada", "law", "nobody", ""].map(find), days: texts("h3"), first: texts("h2")[0],
        strays: all("b, i").length, overflow: root.scrollWidth - root.clientWidth};"""
    assert in_browser(tmp_path, script, width=360) == {
        "found": [
            [["</script>", "Law"], "<b>Ada: </script> (<i>Mon am), Law (<b>Tue am)"],
            [["Law"], "Law: <b>Tue am"],
            [[], "Nothing has that name."],
            [[], ""],
        ],
        "days": ["<i>Mon", "<b>Tue"],
        "first": "Timetable",
        "strays": 0,
        "overflow": 0,
    }
