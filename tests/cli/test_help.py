"""Help, tab completion, and what a command says of a misspelled word."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from importlib import import_module

import pytest
from support import INSTANCES, ROOT, run

SCRIPTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
COMMANDS = sorted(SCRIPTS.keys() - {"cga-step"})
LINES, COLUMNS = 23, 80
"""A small terminal has 24 lines, and the prompt takes one."""
ENTRY = re.compile(
    r"^  (-[a-z-]+(?:, -[a-z-]+)?)((?: [A-Z,]+)*) +(\S.*(?:\n {24}.*)*)", re.MULTILINE
)


def spellings(command):
    parser = import_module(SCRIPTS[command].removesuffix(":main")).make_parser()
    return sorted(name for action in parser._actions for name in action.option_strings)


@pytest.mark.parametrize("command", COMMANDS)
def test_help_fits_a_small_terminal_and_has_an_example(command):
    done = run(command, "--help")
    lines = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (0, "")
    assert len(lines) <= LINES and max(map(len, lines)) <= COLUMNS
    assert command in done.stdout.partition("\nexample:\n")[2]
    assert "--help-all" in [names for names, _, _ in ENTRY.findall(done.stdout)]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_all_describes_each_option_and_its_default(command):
    text = run(command, "--help-all").stdout
    entries = ENTRY.findall(text)
    assert sorted(name for entry in entries for name in entry[0].split(", ")) == spellings(command)
    for names, value, description in entries:
        meaning, _, default = description.partition("(default: ")
        assert len(meaning.split()) >= 3, names
        assert default or not value, names
    assert max(map(len, text.splitlines())) <= COLUMNS


def test_help_that_cannot_be_written_is_one_line():
    with open("/dev/full", "w") as full:
        command = [ROOT / "bin/cga-graph", "--help"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (1, "cga-graph: stdout: No space left on device\n")


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("--time-limt 5", "there is no option --time-limt; the nearest is --time-limit ("),
        ("--colours=3", "there is no option --colours; the nearest is --colors ("),
        ("--time 5", "there is no option --time; the nearest is --time-limit ("),
        ("--verbose", "there is no option --verbose ("),
        ("--format dimax", "'dimax' is unknown; choose from dimacs, "),
        ("--format dimcas", "'dimcas' is unknown; the nearest is 'dimacs' ("),
        ("--minimize clash", "'clash' is unknown; the nearest is 'clashes' ("),
        ("--methods sat,memtic", "'memtic' is not one of the methods; the nearest is 'memetic' ("),
        ("--methods magic", "'magic' is not one of the methods; choose from "),
        ("--sheet Palete", "no sheet is named 'Palete'; the nearest is 'Palette'\n"),
        ("--sheet Budget", "no sheet is named 'Budget'; found "),
        ("--fields studnet,exam", "no column is named 'studnet'; the nearest is 'Student'\n"),
        ("--fields teacher,exam", "no column is named 'teacher'; found "),
    ],
)
def test_only_a_near_name_is_suggested(words, said):
    graph = "exams.xlsx" if "--sheet" in words else "enrolments.csv"
    done = run("cga-solve", INSTANCES / graph, *words.split())
    assert done.returncode and said in done.stderr and done.stderr.count("\n") == 1


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It has a script for each shell, and something to complete."""
    folder = tmp_path_factory.mktemp("completion")
    for shell in ("bash", "zsh", "fish"):
        (folder / f"script.{shell}").write_text(run("cga-solve", "--completion", shell).stdout)
    (folder / "graph.col").touch()
    (folder / "gathered").mkdir()
    return folder


def in_bash(line):
    words = line.split(" ")
    return [
        "bash",
        "-c",
        f"source script.bash; COMP_WORDS=({shlex.join(words)}); COMP_CWORD={len(words) - 1}; "
        f"$(complete -p {words[0]} | grep -o '_shtab[a-z_]*'); printf '%s\\n' ${{COMPREPLY[@]}}",
    ]


def in_fish(line):
    return ["fish", "--no-config", "-c", f"source script.fish; complete -C {shlex.quote(line)}"]


@pytest.mark.parametrize("asking", [in_bash, in_fish])
@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("cga-solve --bal", ["--balance"]),
        ("cga-solve --format dim", ["dimacs", "dimacs-binary"]),
        ("cga-solve graph.col --minimize pr", ["proximity"]),
        ("cga-color --methods mem", ["memetic"]),
        ("wmip-price --method ex", ["exact"]),
        ("cga-graph --to pa", ["pace"]),
        ("cga-solve --quiet gra", ["graph.col"]),
        ("cga-show graph.col --palette gra", ["graph.col"]),
        ("cga-check --proof g", ["gathered"]),
        *((f"{command} --help-a", ["--help-all"]) for command in COMMANDS),
    ],
)
def test_a_shell_completes(asking, line, offered, folder):
    if not shutil.which(asking(line)[0]):
        pytest.skip("this shell is absent")
    env = os.environ | {"HOME": str(folder)}
    done = subprocess.run(asking(line), cwd=folder, env=env, capture_output=True, text=True)
    assert sorted(re.split("[\t/]", each)[0] for each in done.stdout.splitlines()) == offered


@pytest.mark.skipif(not shutil.which("zsh"), reason="zsh is absent")
def test_zsh_registers_every_command(folder):
    script = (
        "autoload -U compinit; compinit -uD; source script.zsh; "
        "for hook in $precmd_functions; do $hook; done; print -l ${(k)_comps[(R)_shtab_*]}"
    )
    done = subprocess.run(["zsh", "-fc", script], cwd=folder, capture_output=True, text=True)
    assert (sorted(done.stdout.split()), done.stderr) == (COMMANDS, "")


def test_a_run_loads_neither_help_nor_completion():
    code = (
        "import sys; from cgatools.cli.graph import make_parser; "
        "make_parser().parse_intermixed_args(['g.col', '--format', 'dimacs']); "
        "print({'shtab', 'cgatools.cli.help', 'cgatools.cli.completion'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "set()\n"
