"""Why the loop stops, on files written for the purpose."""

import json

import pytest
from support import lines

from cgatools.pipeline.history import History
from cgatools.pipeline.verdict import gap, reason_to_stop

COLORING = {"type": "coloring", "colors": 5, "conflicts": 0}


def weights(total, heaviest):
    fields = {"lower": -(-total // heaviest), "weights": [[1, total]], "heaviest": heaviest}
    return {"type": "bound", "method": "weights"} | fields


def played(objective=4.5, new=9, exact=False, heaviest=1.5, bounds=(), pool=50, farley=None):
    support = [{"vertices": list(range(v, v + 25)), "value": 1} for v in range(0, 500, 25)]
    master = {"type": "master", "objective": objective, "columns": pool, "support": support}
    pricing = {"type": "pricing", "columns": new, "exact": exact, "best_weight": heaviest}
    return lines(master), lines(pricing | {"farley": farley}, *bounds)


def verdict(folder, rounds, start=(COLORING,), **settings):
    settings = {"ROUNDS": None, "FRACTIONAL": 0, "PRICING": "local"} | settings
    stamp = {"versions": {"cgatools": ""}, "settings": settings, "graph": {"vertices": 500}}
    (folder / "settings.json").write_text(json.dumps(stamp))
    (folder / "colors.jsonl").write_text(lines(*start))
    for number, (duals, columns) in enumerate(rounds):
        (folder / f"duals-{number}.jsonl").write_text(duals)
        (folder / f"columns-{number}.jsonl").write_text(columns)
    return reason_to_stop(History(folder, len(rounds))) or "go on"


@pytest.mark.parametrize(
    ("last", "rounded", "fractional"),
    [
        (played(), "go on", "go on"),
        (played(new=0, exact=True), "converged", "converged"),
        (played(new=0, exact=True, farley=4.5), "converged", "converged"),
        (played(new=0, exact=True, farley=3.2), "gave-up", "gave-up"),
        (played(new=0), "gave-up", "gave-up"),
        (played(bounds=[weights(21, 5)]), "bounds-meet", "go on"),
        (played(5, bounds=[weights(5, 1)]), "bounds-meet", "bounds-meet"),
        (played(4.0000000016, bounds=[weights(7, 2)]), "rounded", "go on"),
        (played(4.0001, bounds=[weights(7, 2)]), "go on", "go on"),
        (played(3.5, bounds=[weights(7, 2)]), "rounded", "converged"),
    ],
)
def test_the_reason_follows_from_the_last_round(tmp_path, last, rounded, fractional):
    assert verdict(tmp_path, [last]) == rounded
    assert verdict(tmp_path, [last], FRACTIONAL=1) == fractional


def test_a_bound_from_an_earlier_round_still_counts(tmp_path):
    rounds = [played(bounds=[weights(7, 2)]), played(3.9)]
    assert verdict(tmp_path, rounds) == "rounded"


def test_a_coloring_with_conflicts_meets_no_bound(tmp_path):
    assert verdict(tmp_path, [], start=[COLORING | {"conflicts": 1}, weights(5, 1)]) == "go on"


def test_only_a_costly_run_that_has_stalled_is_hopeless_and_rounds_overrules(tmp_path):
    stalled = [played(pool=10_000)] * 10
    closing = [played(pool=10_000, heaviest=1 + 0.7**n) for n in range(10)]
    assert verdict(tmp_path, stalled) == "hopeless"
    assert verdict(tmp_path, stalled, ROUNDS=11) == "go on"
    assert verdict(tmp_path, closing) == "go on"
    assert verdict(tmp_path, [played()] * 10) == "go on"


def test_a_run_that_is_nearly_there_gets_longer_but_not_for_ever(tmp_path):
    tail = played(pool=10_000, heaviest=1.02)
    assert verdict(tmp_path, [tail] * 10) == "go on"
    assert verdict(tmp_path, [tail] * 20) == "hopeless"


def test_a_costly_loop_that_steps_goes_on_only_while_its_bound_rises(tmp_path):
    costly = played(pool=10_000)
    rising = [costly, played(pool=10_000, bounds=[weights(7, 2)])]
    assert verdict(tmp_path, rising, PRICING="auto") == "go on"
    assert verdict(tmp_path, [*rising, costly], PRICING="auto") == "hopeless"


def test_a_first_round_that_is_costly_and_raises_no_bound_is_the_last(tmp_path):
    costly = played(pool=20_000)
    assert verdict(tmp_path, [costly], PRICING="auto") == "hopeless"
    assert verdict(tmp_path, [played(pool=20_000, bounds=[weights(7, 2)])], PRICING="auto") == (
        "go on"
    )


def test_a_loop_that_has_nearly_converged_gets_longer_if_its_pricing_has_proved_a_bound(tmp_path):
    near = played(pool=10_000, heaviest=1.01)
    rising = played(pool=10_000, bounds=[weights(7, 2)])
    assert verdict(tmp_path, [played(), rising, near], PRICING="auto") == "go on"
    assert verdict(tmp_path, [played(), rising, *[near] * 4], PRICING="auto") == "hopeless"
    assert verdict(tmp_path, [rising, near], PRICING="auto") == "hopeless"


@pytest.mark.parametrize(("lower", "expected"), [(9, "none"), (5, "narrow"), (4, "wide")])
def test_the_gap_counts_the_loops_bound(tmp_path, lower, expected):
    verdict(tmp_path, [], [COLORING | {"colors": 9}])
    (tmp_path / "stop.jsonl").write_text(lines({"reason": "rounds", "lower": lower}))
    assert gap(tmp_path, []) == expected


def test_a_loop_does_not_enter_a_dear_master_for_nothing(tmp_path):
    assert verdict(tmp_path, [played(new=20_000)], PRICING="auto") == "hopeless"


@pytest.mark.parametrize(("master", "expected"), [(6.5, "go on"), (8, "hopeless")])
def test_a_costly_round_must_prove_more_than_half_of_the_master(tmp_path, master, expected):
    first = played(master, pool=12_000, bounds=[weights(7, 2)])
    assert verdict(tmp_path, [first], [COLORING | {"colors": 9}], PRICING="auto") == expected
