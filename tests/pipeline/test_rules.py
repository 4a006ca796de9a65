"""Runs under rules."""

import openpyxl
from pipeline.making import result, succeed
from support import INSTANCES, parse, run

GRAPH = INSTANCES / "myciel4.col"


def test_the_loop_prices_within_the_capacity_and_a_changed_file_starts_it_again(tmp_path):
    sizes, out = tmp_path / "sizes.csv", tmp_path / "out"
    sizes.write_text("".join(f"{v},{34 + v % 5}\n" for v in range(1, 24)))
    settings = {"GRAPH": GRAPH, "OUT": out, "GRAPH_FLAGS": f"--sizes {sizes} --capacity 100"}
    succeed("run", CLOSE=0, COLOR_FLAGS="--effort 0.01", **settings)
    assert (result(out)["status"], result(out)["upper"]) == ("optimal", 12)
    assert parse((out / "result.jsonl").read_text(), "bound")[-1]["capped"]
    assert (out / "columns-0.jsonl").exists()
    sizes.write_text(sizes.read_text().replace("1,35", "1,101", 1))
    done = succeed("run", CLOSE=0, COLOR_FLAGS="--effort 0.01", **settings)
    assert "the rules changed" in done.stderr and result(out)["status"] == "infeasible"
    assert "1 has size 101 and the capacity is 100." in done.stdout


def test_the_masters_value_under_gaps_is_not_called_a_chromatic_number(tmp_path):
    done = succeed("run", GRAPH=GRAPH, OUT=tmp_path, GRAPH_FLAGS="--gap 2", FRACTIONAL=1, CLOSE=0)
    assert "linear programming bound 3.244828 (checked)" in done.stdout
    assert "fractional" not in done.stdout.replace(str(tmp_path), "")


def test_a_run_that_never_has_a_coloring_ends_in_a_proof(tmp_path):
    (palette := tmp_path / "palette.csv").write_text("a\nb\nc\nd\n")
    (preset := tmp_path / "preset.csv").write_text("1,d\n")
    flags = f"--palette {palette} --preset {preset} --balance"
    succeed("run", GRAPH=GRAPH, OUT=tmp_path, GRAPH_FLAGS=flags, COLOR_FLAGS="--effort 0.001")
    assert result(tmp_path)["status"] == "infeasible"
    palette.unlink()  # The records hold it.
    assert "status infeasible" in run("cga-show", tmp_path).stdout


def test_a_changed_sheet_starts_the_run_again_and_prove_warns_of_it(tmp_path):
    def save(*colors):
        book = openpyxl.Workbook()
        for row in [("source", "target"), *zip("ABCDE", "BCDEA", strict=True)]:
            book.active.append(row)
        palette = book.create_sheet("Palette")
        for color in colors:
            palette.append([color])
        book.save(tmp_path / "ring.xlsx")

    settings = {"GRAPH": tmp_path / "ring.xlsx", "OUT": (out := tmp_path / "out")}
    save("Mon", "Tue", "Wed")
    succeed("run", **settings)
    assert "Wed" in run("cga-show", out, "--csv").stdout
    save("Mon", "Tue")
    assert "ignoring the sheet Palette, since the records" in succeed("prove", OUT=out).stderr
    assert "the rules changed" in succeed("run", **settings).stderr
    assert result(out)["status"] == "infeasible"


def test_the_loop_and_the_integer_master_meet_demands(tmp_path):
    ring = "".join(f"e {v} {v % 7 + 1}\nn {v} {100 + v}\n" for v in range(1, 8))
    (graph := tmp_path / "ring.col").write_text(f"p edge 8 8\n{ring}e 1 8\nn 8 0\n")
    settings = {"GRAPH": graph, "GRAPH_FLAGS": "--demands-from-graph", "CLOSE": 0}
    for dive in (0, 1):
        out = tmp_path / f"out{dive}"
        succeed("run", OUT=out, DIVE=dive, COLOR_FLAGS="--methods cliques", **settings)
        assert (result(out)["lower"], result(out)["upper"]) == (243, 243)  # 728 in classes of 3.
        found = (out / ("dived.jsonl" if dive else "integer.jsonl")).read_text()
        assert parse(found, "coloring")[-1]["source"] == ("rounding" if dive else "master")
