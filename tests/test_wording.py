"""Messages count in the right number, and suggest a name only when it is near."""

import re

import pytest
from support import run

from cgatools.errors import counted, nearest

EXAMS = ["Law", "Art", "Chemistry", "Physics", "Physiology", "Room 1", "Tue am", "Tue pm", 2, 250]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Lwa", "Law"),
        ("physics", "Physics"),
        ("Physic", "Physics"),
        ("Chemestri", "Chemistry"),
        ("Chem", "Chemistry"),
        ("Room1", "Room 1"),
        ("Tues pm", "Tue pm"),
        ("History", None),
        ("Thu am", None),
        ("Room 7", None),
        ("26", None),
        ("251", None),
        ("Phys", None),
        ("Tue m", None),
        ("A", None),
        ("", None),
    ],
)
def test_a_name_is_near_only_if_it_alone_is_misspelled_or_begun(text, meant):
    assert nearest(text, EXAMS) == meant


def test_a_noun_agrees_with_its_count():
    said = [counted(n, noun) for noun in ("color", "vertex") for n in (0, 1, 1000)]
    assert said == [
        *("0 colors", "1 color", "1,000 colors"),
        *("0 vertices", "1 vertex", "1,000 vertices"),
    ]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("p edge 1 0\n", ""),
        ("p edge 2 1\ne 1 2\n", "--items edges"),
        ("p edge 2 1\ne 1 2\n", "--minimize clashes -k 1"),
        ("student,exam\nAda,Law\n", "--capacity 1"),
    ],
)
def test_no_command_puts_a_plural_after_one(text, flags, tmp_path):
    (graph := tmp_path / "one").write_text(text)
    records, said = "", ""
    for command in ("cga-color", "cga-pool", "rmp-solve", "wmip-price", "cga-dive", "cga-check"):
        done = run(command, graph, *flags.split(), stdin=records)
        records, said = records + done.stdout, said + done.stderr
    said += run("cga-show", graph, stdin=records).stdout
    assert re.search(r"\b1 (vertex|edge|exam)\b", said)
    assert re.findall(r"(?<![\d.,])1 (?:new |more )?(?!is|has|class\b)[a-z]+s\b", said) == []
