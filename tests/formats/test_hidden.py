import pytest
from hidden import ALLOWED, KINDS, outcome, tables


@pytest.mark.parametrize(("layout", "headings"), KINDS)
def test_a_hidden_graph_is_read_or_offered(tmp_path, layout, headings):
    outcomes = []
    for text, hidden in tables(layout, headings):
        found, said = outcome(tmp_path / "g.csv", text, hidden)
        assert found in ALLOWED, f"{found}:\n{text}\n{said}"
        outcomes.append(found)
    if headings == "known":  # Asking every time would be safe, and of no use.
        assert 3 * outcomes.count("read") >= len(outcomes), outcomes
