"""The examples in the manual and in each --help are run as written, and print what is shown."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest
from support import INSTANCES, ROOT, parse, run
from warm import warm_bin

COMMANDS = sorted({path.name for path in (ROOT / "bin").iterdir()} - {"launch", "cga-step"})
PAGES = {path.stem: path for path in [*ROOT.glob("*.md"), *sorted(ROOT.glob("docs/*.md"))]}
SCREEN_LINES, SCREEN_WIDTH = 50, 100

INSTALLING = re.compile(
    r"^[^#\n]*\b(git clone.*(\ncd .*)?|(make (test|setup)|pip|apt|apt-get)\b.*)$", re.MULTILINE
)
# A failure anywhere in a pipe counts, unless it is only that the reader had seen enough.
STRICT = """set -o pipefail
trap '[ $? -eq 141 ] || { echo "failed: $BASH_COMMAND" >&2; exit 1; }' ERR
"""

needs_tools = pytest.mark.skipif(
    not (shutil.which("jq") and shutil.which("make")), reason="jq or make is absent"
)


def blocks(markdown, kind):
    return "\n".join(re.findall(rf"^```{kind}\n(.*?)^```", markdown, re.MULTILINE | re.DOTALL))


def script_of(markdown):
    return INSTALLING.sub("", blocks(markdown, "sh"))


def pages_with(kind):
    return [name for name, path in PAGES.items() if blocks(path.read_text(), kind)]


def shell(script, folder):
    """Run a script where a checkout's files seem to be. Make then builds and installs nothing."""
    shutil.copytree(INSTANCES, folder / "instances")
    shutil.copy(ROOT / "Makefile", folder)
    (folder / "bin").symlink_to(warm_bin())
    (folder / ".venv").symlink_to(ROOT / ".venv")
    path = os.pathsep.join([str(warm_bin()), os.path.dirname(sys.executable), os.environ["PATH"]])
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))}
    return subprocess.run(
        ["bash", "-c", STRICT + script],
        cwd=folder,
        env=environment | {"PATH": path, "PYTHONPATH": str(ROOT)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    )


def test_only_the_lines_that_install_are_skipped():
    page = """```sh
git clone URL
cd cgatools
make setup && make test
.venv/bin/pip install .
make run  # after make setup
```
```text
make bench
```
"""
    assert script_of(page).strip() == "make run  # after make setup"


@pytest.mark.parametrize(("script", "status"), [("false | cat\ntrue", 1), ("yes | head -1\n:", 0)])
def test_a_failure_inside_a_pipe_is_noticed(script, status, tmp_path):
    assert shell(script, tmp_path).returncode == status


@pytest.fixture(scope="module")
def ran(tmp_path_factory):
    """Run a page's commands once, and return their folder and the lines that they printed."""

    @cache
    def ran(name):
        folder = tmp_path_factory.mktemp(name)
        done = shell(script_of(PAGES[name].read_text()), folder)
        assert done.returncode == 0, done.stderr
        return folder, [line.strip() for line in (done.stdout + done.stderr).splitlines()]

    return ran


@needs_tools
@pytest.mark.parametrize("name", sorted({*pages_with("sh"), *pages_with("text")}))
def test_a_page_prints_what_it_shows(name, ran):
    printed, shown = ran(name)[1], blocks(PAGES[name].read_text(), "text").splitlines()
    assert [line for line in map(str.strip, shown) if line and line not in printed] == []


@pytest.mark.parametrize("name", pages_with("pycon"))
def test_python_gives_what_a_page_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(warm_bin()), prepend=os.pathsep)
    examples = blocks(PAGES[name].read_text(), "pycon")
    test = doctest.DocTestParser().get_doctest(examples, {}, name, name, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_to_a_file_and_a_heading(name):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", PAGES[name].read_text()):
        target = PAGES[name].parent / (file or PAGES[name].name)
        assert target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
    assert name == "README" or re.search(rf"\b{name}\.md[#)]", PAGES["README"].read_text())


@needs_tools
def test_the_recipes_do_what_they_say(ran):
    tmp_path = ran("recipes")[0]

    def records(name, kind):
        return parse((tmp_path / name).read_text(), kind)

    def sets(name):
        return {frozenset(column["vertices"]) for column in records(name, "column")}

    pool, (result,) = sets("pool.jsonl"), records("runs/a/result.jsonl", "result")
    assert set() < sets("large.jsonl") == {s for s in pool if len(s) >= 5} < pool
    assert set() < sets("support.jsonl") < pool
    assert "mine" in {column["source"] for column in records("with-mine.jsonl", "column")}
    assert sets("merged.jsonl") >= sets("runs/a/pool-0.jsonl")
    assert records("best.jsonl", "result")[0]["upper"] <= result["upper"]
    assert 1 < records("weighed.jsonl", "result")[0]["lower"] <= result["upper"]


@pytest.fixture(scope="module")
def helps(tmp_path_factory):
    """Each command's help, its example, and how that ended. Some run to a time limit."""
    folders = [tmp_path_factory.mktemp(command) for command in COMMANDS]

    def attempt(command, folder):
        text = run(command, "--help", env=os.environ | {"COLUMNS": "80"}).stdout
        example = text.partition("\nexample:\n")[2]
        shutil.copy(INSTANCES / "myciel3.col", folder / "graph.col")
        return text, example, shell(example + ":", folder)

    warm_bin()  # Once, before the threads ask for it.
    with ThreadPoolExecutor(3) as pool:
        return dict(zip(COMMANDS, pool.map(attempt, COMMANDS, folders), strict=True))


@needs_tools
@pytest.mark.parametrize("command", COMMANDS)
def test_help_fits_a_screen_and_ends_in_an_example_that_works(command, helps):
    text, example, done = helps[command]
    assert len(text.splitlines()) <= SCREEN_LINES
    assert max(map(len, text.splitlines())) <= SCREEN_WIDTH
    assert command in example and done.returncode == 0, done.stderr
    manual = "".join(path.read_text() for path in PAGES.values())
    assert [flag for flag in re.findall(r"--[a-z][a-z-]*", text) if flag not in manual] == []
