"""make run: its answers, and what it makes again."""

import json
import math
import shutil

import pytest
from pipeline.making import MYCIEL4, SHORT, complaints, contents, make, result, succeed, times
from support import INSTANCES, parse, run

from cgatools.colgen.stop import MASTER_LIMIT

QUICK = dict.fromkeys(("COLOR_FLAGS", "DIVE_FLAGS"), "--effort 0.01")


def test_the_default_run_adds_columns_and_ends_in_a_proof(tmp_path):
    done = succeed(OUT=tmp_path)
    assert (result(tmp_path)["lower"], result(tmp_path)["upper"]) == (10, 10)
    assert parse((tmp_path / "columns-0.jsonl").read_text(), "column")
    (stop,) = parse((tmp_path / "stop.jsonl").read_text())
    assert stop["reason"] in ("converged", "rounded")
    assert (stop["master"], stop["lower"], stop["upper"]) == (pytest.approx(9), 9, 10)
    assert "queen9_9: 10 colors, optimal" in done.stdout
    assert done.stderr == ""


@pytest.mark.parametrize(("flags", "closer"), [("", "tried"), ("--effort 5", "closed")])
def test_a_quick_search_spares_the_later_steps_unless_the_user_sets_a_limit(
    tmp_path, flags, closer
):
    succeed("run", GRAPH=MYCIEL4, OUT=tmp_path, CLOSE_FLAGS=flags)
    found = {
        name: parse((tmp_path / f"{name}.jsonl").read_text())[1:]
        for name in ("tried", "dived", "integer", "closed")
    }
    assert found[closer][-1]["status"] == result(tmp_path)["status"] == "optimal"
    ran = [name for name, records in found.items() if records]
    assert ran == (["dived", "integer", "closed"] if flags else ["tried"])


def test_a_middling_graph_leaves_four_pools_that_show_the_master_converging(tmp_path):
    graph = tmp_path / "g.col"
    run("cga-graph", "--generate", "random:250,0.5", "--to", "dimacs", "-o", graph)
    succeed("run", GRAPH=graph, OUT=tmp_path, CLOSE=0, DIVE=0, COLOR_FLAGS="--effort 0.1")
    duals = sorted(tmp_path.glob("duals-?.jsonl"))
    masters = [parse(file.read_text(), "master")[0]["objective"] for file in duals]
    assert len(set(masters)) >= 4 and masters == sorted(masters, reverse=True)
    assert result(tmp_path)["lower"] == math.ceil(masters[-1])


def test_a_hopeless_loop_leaves_the_integer_master_out_only_after_a_dive(finished):
    def integer_colorings(**settings):
        succeed("run", OUT=finished, **SHORT | settings)
        stop = finished / "stop.jsonl"
        stop.write_text(stop.read_text().replace('"reason":"rounds"', '"reason":"hopeless"'))
        (finished / "integer.jsonl").unlink()
        succeed("run", OUT=finished, **SHORT | settings)
        return parse((finished / "integer.jsonl").read_text(), "coloring")

    assert not integer_colorings(CLOSE=0)
    assert integer_colorings(CLOSE=0, DIVE=0)


def test_the_bytes_do_not_depend_on_threads_or_folder_and_proofs_move_with_the_run(tmp_path):
    graph = MYCIEL4
    flags = dict.fromkeys(("COLOR_FLAGS", "DIVE_FLAGS"), "--effort 0.1")
    flags |= {"CLOSE_FLAGS": "--methods sat"}
    for threads in ("1", "3"):
        succeed("run", GRAPH=graph, OUT=tmp_path / threads, THREADS=threads, **flags)
    assert contents(tmp_path / "1") == contents(tmp_path / "3")
    moved = (tmp_path / "1").rename(tmp_path / "moved")
    checked = run("cga-check", graph, moved / "result.jsonl").stdout
    assert parse(checked, "bound")[-1]["method"] == "sat"
    assert parse(checked, "result")[0]["status"] == "optimal"


def test_the_master_of_a_large_graph_takes_its_core(tmp_path):
    lines = MYCIEL4.read_text().splitlines()
    n, edges = MASTER_LIMIT + 50, [line for line in lines if line.startswith("e")]
    edges += [f"e {v - 1} {v}" for v in range(24, n + 1)]
    (graph := tmp_path / "g.col").write_text("\n".join([f"p edge {n} {len(edges)}", *edges]))
    succeed("run", GRAPH=graph, OUT=tmp_path, CLOSE=0, **QUICK)
    assert (result(tmp_path)["lower"], result(tmp_path)["upper"]) == (4, 5)
    (core,) = parse((tmp_path / "duals-0.jsonl").read_text(), "core")
    assert core["vertices"] == list(range(1, 24))
    assert run("cga-check", graph, tmp_path / "duals-0.jsonl").returncode == 0


def test_other_software_keeps_a_finished_run_and_its_proof(tmp_path):
    variables = {"GRAPH": INSTANCES / "random30_5.col", "OUT": tmp_path, "ROUNDS": 0, "CLOSE": 0}
    succeed("run", "prove", SOLVE_FLAGS="--methods sat", **variables)
    proved, proofs = (tmp_path / "proved.jsonl").read_bytes(), contents(tmp_path / "proofs")
    settings = tmp_path / "settings.json"
    settings.write_text(settings.read_text().replace('"numpy": "', '"numpy": "0.'))
    assert f"kept in {tmp_path}/earlier-1" in succeed("run", **variables).stderr
    assert (tmp_path / "earlier-1/proved.jsonl").read_bytes() == proved
    assert contents(tmp_path / "proofs") == proofs != {}
    assert result(tmp_path)["status"] == "bounded"
    succeed("prove", OUT=tmp_path, SOLVE_FLAGS="--methods vertex-weights --effort 0.01")
    assert result(tmp_path, "proved.jsonl")["status"] == "optimal"
    succeed("clean", OUT=tmp_path)
    assert not tmp_path.exists()


def test_an_old_make_is_refused_before_any_file_is_touched(finished):
    before = times(finished)
    done = make("run", OUT=finished, MAKE_VERSION="3.81", **SHORT | {"SEED": 2})
    assert "needs GNU Make 4" in done.stderr and times(finished) == before


def test_make_paper_prints_both_tables(tmp_path):
    shutil.copy(INSTANCES / "queen5_5.col", tmp_path)
    done = succeed("paper", GRAPHS=tmp_path, PAPER_FLAGS="--quick")
    assert "Queen" in done.stdout and "The first pool had" in done.stdout


def test_fractional_goes_on_to_the_exact_value(tmp_path):
    done = succeed("run", GRAPH=MYCIEL4, OUT=tmp_path, FRACTIONAL=1, CLOSE=0, **QUICK)
    assert result(tmp_path)["fractional"] == pytest.approx(2.9 + 1 / 2.9, abs=1e-6)
    assert "converged" in (tmp_path / "stop.txt").read_text()
    table = [line for line in done.stdout.splitlines() if line.startswith(("round", " "))]
    assert len(table) == 1 + len((tmp_path / "timing.log").read_text().splitlines())
    assert len(set(map(len, table))) == 1


def test_a_run_leaves_numbered_files_and_a_result_that_checks_alone(reference):
    rounds = {f"{kind}-{n}.jsonl" for kind in ("pool", "duals", "columns") for n in (0, 1)}
    others = {"settings.json", "colors.jsonl", "stop.txt", "stop.jsonl", "result.jsonl", ".lock"}
    others |= {"tried.jsonl", "dived.jsonl", "integer.jsonl", "closed.jsonl", "closed-pool.jsonl"}
    assert set(contents(reference)) == rounds | others
    assert "ROUNDS=2" in (reference / "stop.txt").read_text()
    checked = run("cga-check", MYCIEL4, reference / "result.jsonl")
    assert parse(checked.stdout, "result") == [result(reference)]
    settings = json.loads((reference / "settings.json").read_text())
    assert settings["graph"]["sha256"] == parse(checked.stdout, "graph")[0]["sha256"]


@pytest.mark.parametrize(
    ("text", "colors"),
    [("p edge 0 0\n", 0), ("p edge 3 0\n", 1), ("p edge 4 3\ne 1 2\ne 2 3\ne 1 3\n", 3)],
)
def test_no_round_runs_when_a_clique_meets_the_coloring(tmp_path, text, colors):
    (graph := tmp_path / "g.col").write_text(text)
    succeed("run", GRAPH=graph, OUT=tmp_path)
    assert (result(tmp_path)["lower"], result(tmp_path)["upper"]) == (colors, colors)
    assert not list(tmp_path.glob("pool-*"))


def test_a_graph_too_large_for_the_master_still_gets_a_result(tmp_path):
    n = MASTER_LIMIT + 1 | 1
    edges = "".join(f"e {v} {v % n + 1}\n" for v in range(1, n + 1))
    (graph := tmp_path / "odd-cycle.col").write_text(f"p edge {n} {n}\n{edges}")
    done = succeed("run", GRAPH=graph, OUT=tmp_path, FRACTIONAL=1, COLOR_FLAGS="--effort 0.01")
    assert result(tmp_path)["upper"] == 3 and "No round ran" in done.stdout


def test_graph_flags_reach_every_step_and_prove_remembers_them(tmp_path):
    rows = "".join(f"x,{u},{v}\n" for u, v in zip("abcdé", "bcdéa", strict=True))
    (graph := tmp_path / "ring.csv").write_text("note,one,two\n" + rows, encoding="cp1250")
    flags = "--fields one,two --encoding cp1250"
    succeed("run", GRAPH=graph, OUT=tmp_path, GRAPH_FLAGS=flags, FRACTIONAL=1)
    assert result(tmp_path)["fractional"] == 2.5
    succeed("prove", OUT=tmp_path)
    assert sorted(v for c in result(tmp_path, "proved.jsonl")["classes"] for v in c) == [*"abcdé"]


@pytest.mark.parametrize("dive", [0, 1])
def test_dives_improve_a_poor_first_coloring_unless_left_out(tmp_path, dive):
    settings = {"ROUNDS": 1, "CLOSE": 0, "DIVE": dive, "COLOR_FLAGS": "--effort 0.00001"}
    succeed("run", GRAPH=INSTANCES / "random60_5.col", OUT=tmp_path, **settings)
    first = parse((tmp_path / "colors.jsonl").read_text(), "coloring")
    dived = parse((tmp_path / "dived.jsonl").read_text(), "coloring")
    assert [each["source"] for each in dived[-1:]] == ["dive"] * dive
    assert all(result(tmp_path)["upper"] <= d["colors"] < first[-1]["colors"] for d in dived[-1:])


def test_prove_closes_the_gap_and_its_answer_checks_alone(tmp_path):
    graph, out = INSTANCES / "random30_5.col", tmp_path / "out"
    done = succeed("prove", GRAPH=graph, OUT=out, ROUNDS=0, CLOSE=0)
    assert result(out)["status"] == "bounded"
    assert result(out, "proved.jsonl")["status"] == "optimal" and done.stderr == ""
    moved = shutil.copytree(out, tmp_path / "moved")
    succeed("clean", OUT=out)
    assert not out.exists()
    checked = run("cga-check", "--proof", moved / "proofs", graph, moved / "proved.jsonl")
    assert parse(checked.stdout, "result")[0]["status"] == "optimal"


def test_the_papers_pricing_lowers_k_each_round(tmp_path):
    flags = "-k 7 --generations 2"
    graph = INSTANCES / "queen6_6.col"
    done = succeed("run", GRAPH=graph, OUT=tmp_path, PRICING="cga", ROUNDS=2, COLOR_FLAGS=flags)
    assert "colors, no lower bound (checked)" in done.stdout
    files = sorted(tmp_path.glob("columns-*"))
    assert [parse(file.read_text(), "pricing")[0]["k"] for file in files] == [6, 5]


@pytest.mark.parametrize("arguments", [[], ["-n", "SEED=2"]])
def test_a_second_run_or_a_dry_run_touches_nothing(finished, arguments):
    before = times(finished)
    succeed("run", *arguments, OUT=finished, **SHORT)
    assert times(finished) == before


@pytest.mark.parametrize("argument", ["SEED=2", "-B"])
def test_another_setting_or_always_make_starts_again(finished, argument):
    before = times(finished)
    succeed("run", argument, OUT=finished, **SHORT | {"ROUNDS": 0, "CLOSE": 0})
    assert times(finished)["colors.jsonl"] > before["colors.jsonl"]


def test_a_changed_graph_with_the_same_name_and_date_is_not_answered_from_old_files(finished):
    graph = finished.parent / MYCIEL4.name
    graph.write_text("p edge 2 1\ne 1 2\n")
    shutil.copystat(MYCIEL4, graph)
    done = succeed("run", OUT=finished, **SHORT | {"GRAPH": graph})
    assert result(finished)["upper"] == 2
    assert "the graph changed" in done.stderr
    assert not list(finished.glob("pool-*"))


def test_changing_rounds_keeps_the_rounds_already_made(finished, reference):
    first = times(finished)["columns-0.jsonl"]
    succeed("run", OUT=finished, **SHORT | {"ROUNDS": 1})
    assert not (finished / "pool-1.jsonl").exists()
    succeed("run", OUT=finished, **SHORT)
    assert times(finished)["columns-0.jsonl"] == first
    assert contents(finished) == contents(reference)


def test_an_edited_pool_remakes_what_follows_and_nothing_before(finished):
    before = times(finished)
    (finished / "pool-1.jsonl").touch()
    succeed(f"{finished}/result.jsonl", OUT=finished, **SHORT)
    remade = {name.split(".")[0] for name, time in times(finished).items() if time != before[name]}
    assert remade == {"pool-1", "duals-1", "columns-1", "timing", "stop", "result"} | {
        *("tried", "dived", "integer", "closed", "closed-pool")
    }


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("SEED", "one", "SEED is 'one'"),
        ("ROUNDS", "-1", "ROUNDS is '-1'"),
        ("WORKERS", "0", "WORKERS is '0'"),
        ("PRICING", "best", "PRICING is 'best'"),
        ("GRAPH_FLAGS", "--format best", "'best'"),
        ("COLOR_FLAGS", "--d '1", "no closing quotation"),
        ("GRAPH", "absent.col", "absent.col: No such file"),
        ("GRAPH", "instances", "GRAPH must be a file"),
    ],
)
def test_a_bad_setting_gets_one_line_and_costs_no_earlier_work(finished, name, value, cause):
    before = times(finished)
    done = make("run", OUT=finished, **SHORT | {name: value})
    [line] = complaints(done)
    assert done.returncode != 0 and cause in line
    assert times(finished) == before


def test_workers_give_the_same_bytes_whatever_the_number_of_jobs(tmp_path):
    for jobs in ("1", "3"):
        variables = SHORT | {"OUT": tmp_path / jobs, "WORKERS": 3, "ROUNDS": 1}
        env = {"PYTHONHASHSEED": jobs} if jobs == "3" else None
        succeed("run", "-j", jobs, env=env, **variables)
    files = contents(tmp_path / "1")
    assert files == contents(tmp_path / "3")
    assert len({files[f"worker-{w}-colors.jsonl"] for w in range(3)}) == 3

    def columns(name):
        return [frozenset(c["vertices"]) for c in parse(files[name].decode(), "column")]

    merged = columns("columns-0.jsonl")
    assert set(merged) == {c for w in range(3) for c in columns(f"worker-{w}-columns-0.jsonl")}
    [pricing] = parse(files["columns-0.jsonl"].decode(), "pricing")
    assert pricing["columns"] == len(merged) == len(set(merged))
