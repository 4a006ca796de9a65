"""The checker vouches for the solver only as long as it uses none of the solver's code."""

import re

from support import ROOT

ALLOWED = re.compile(
    r"(check|records|native|arrays|budget|errors|graph(?!\.reduc|\._reduc)"
    r"|problem(?!\.constraints))\b"  # What is asked, but not what it means to a search.
)


def test_the_checker_imports_nothing_that_searches():
    sources = [p for p in (ROOT / "cgatools" / "check").iterdir() if p.suffix in (".py", ".pyx")]
    text = "\n".join(source.read_text() for source in sources)
    imported = set(re.findall(r"^\s*(?:from|c?import) cgatools\.(\S+)", text, re.MULTILINE))
    assert "graph.graph" in imported
    assert {module for module in imported if not ALLOWED.match(module)} == set()
