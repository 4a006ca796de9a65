"""Messages count in the right number, and suggest a name only when it is near."""

import pytest

from cgatools.errors import nearest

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
