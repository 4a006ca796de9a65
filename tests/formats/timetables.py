"""Random timetables, written in every layout and dressed up as people save them."""

import csv
import io
import random
import re
import shlex
import unicodedata
from dataclasses import dataclass
from itertools import combinations, zip_longest

from cgatools.cli.options import Parser
from cgatools.formats.hints import OPTIONS

SUBJECTS = re.split(" ", "Art Bio Chem Law Math Zoology Économie Latin Music Drama Physics Greek")
FIRST_NAMES = re.split(
    " ", "Ada Bo Cy Dmitri Eve Femi Gus Hana Ivo Jo Kai Lena Max Noor Omar Pia Zoë"
)
EXAM_NAMES = {
    "words": lambda i: SUBJECTS[i],
    "phrases": lambda i: f"{SUBJECTS[i]} for {FIRST_NAMES[i]}ists",
    "codes": lambda i: f"{SUBJECTS[i].upper().replace('É', 'E')[:3]}{101 + i}",
    "numbers": lambda i: str(201 + i),
    "small": lambda i: str(1 + i),
}
STUDENT_NAMES = {
    "serial": lambda i: f"S{101 + i}",
    "words": lambda i: FIRST_NAMES[i],
    "mail": lambda i: f"{FIRST_NAMES[i].lower()}@example.org",
    "numbers": lambda i: str(2026001 + 7 * i),
    "small": lambda i: str(1 + i),
}
KNOWN = [
    ("Student", "Exam"),
    ("Student ID", "Course Code"),
    ("CANDIDATE_NO", "MODULE"),
    ("Person", "Committee"),
    ("Matrikelnummer", "Prüfung"),
    ("Étudiant", "Épreuve"),
    ("Alumno", "Asignatura"),
    ("Студент", "Предмет"),
    ("学生", "科目"),
]
UNKNOWN = [("Ikasle", "Azterketa"), ("Nemandi", "Próf")]


@dataclass
class Timetable:
    """Every exam has a student, some student has three exams, and some exam three students."""

    rng: random.Random
    takes: dict
    person: str
    item: str

    @classmethod
    def random(cls, rng, headings):
        exam, student = (rng.choice(list(names.values())) for names in (EXAM_NAMES, STUDENT_NAMES))
        exams = [exam(i) for i in range(rng.randint(5, 12))]
        takes = {
            student(i): rng.sample(exams, rng.randint(1, 4)) for i in range(rng.randint(7, 17))
        }
        takes[student(0)], takes[student(1)] = exams[:3], [exams[0]]
        takes[student(2)] = [exams[3], exams[0]]
        return cls(rng, takes, *headings)

    @property
    def rosters(self):
        exams = dict.fromkeys(exam for taken in self.takes.values() for exam in taken)
        return {exam: [s for s, taken in self.takes.items() if exam in taken] for exam in exams}

    @property
    def clashes(self):
        return {frozenset(pair) for taken in self.takes.values() for pair in combinations(taken, 2)}

    @property
    def neighbors(self):
        exams = list(self.rosters)
        return {u: [v for v in exams if frozenset((u, v)) in self.clashes] for u in exams}

    def is_graph(self, graph):
        names = [unicodedata.normalize("NFC", str(name)) for name in graph.names]
        edges = {frozenset((names[u], names[v])) for u, v in zip(*graph.edges(), strict=True)}
        return sorted(names) == sorted(self.rosters) and edges == self.clashes

    def wide(self, key, other, lists):
        width, filler = max(map(len, lists.values())), self.rng.choice(["", "", "-", "N/A", "NA"])
        rows = [[name, *found, *[filler] * (width - len(found))] for name, found in lists.items()]
        return [[key, *(f"{other} {i + 1}" for i in range(width))], *rows]

    def joined(self, key, other, lists):
        sign = self.rng.choice([";", "; ", "|", ", ", "\n"])
        return [[key, other], *([name, sign.join(found)] for name, found in lists.items())]

    def ticked(self, corner, lists, columns):
        marks = [("1", "0"), ("x", ""), ("✓", ""), ("TRUE", "FALSE"), ("Yes", "No"), ("○", "×")]  # noqa: RUF001
        yes, no = self.rng.choice(marks)
        rows = [
            [name, *(yes if c in found else no for c in columns)] for name, found in lists.items()
        ]
        return [[corner, *columns], *rows]

    def long(self):
        rows = [[student, exam] for student, taken in self.takes.items() for exam in taken]
        return [[self.person, self.item], *self.rng.sample(rows, len(rows))]


def merged(key, other, lists):
    rows = [["" if i else name, v] for name, found in lists.items() for i, v in enumerate(found)]
    return [[key, other], *rows]


def triangle(t):
    exams = list(t.rosters)
    upper = {u: [v for v in t.neighbors[u] if exams.index(v) > i] for i, u in enumerate(exams)}
    return t.ticked("", upper, exams)


LAYOUTS = {
    "long": lambda t: t.long(),
    "long, the exam first": lambda t: [row[::-1] for row in t.long()],
    "long, with more columns": lambda t: [
        [*row, *(["Room", "From", "To"] if not i else [f"R{i % 3}", "09:00", f"1{i % 2}:00"])]
        for i, row in enumerate(t.long())
    ],
    "long, merged": lambda t: merged(t.person, t.item, t.takes),
    "long, merged by exam": lambda t: merged(t.item, t.person, t.rosters),
    "wide": lambda t: t.wide(t.person, t.item, t.takes),
    "wide by exam": lambda t: t.wide(t.item, t.person, t.rosters),
    "in a cell": lambda t: t.joined(t.person, t.item, t.takes),
    "in a cell by exam": lambda t: t.joined(t.item, t.person, t.rosters),
    "ticks": lambda t: t.ticked(t.person, t.takes, list(t.rosters)),
    "ticks by exam": lambda t: t.ticked(t.item, t.rosters, list(t.takes)),
    "grid": lambda t: t.ticked(t.rng.choice(["", t.item]), t.neighbors, list(t.rosters)),
    "triangle": triangle,
    "neighbors": lambda t: t.wide(t.item, "Neighbor", t.neighbors),
    "neighbors in a cell": lambda t: t.joined(t.item, "Clashes with", t.neighbors),
    "edges": lambda t: [
        [f"{t.item} 1", f"{t.item} 2"],
        *sorted(map(sorted, t.clashes)),
        *([exam, ""] for exam, found in t.neighbors.items() if not found),
    ],
    "a list under each exam": lambda t: [
        list(t.rosters),
        *map(list, zip_longest(*t.rosters.values(), fillvalue="")),
    ],
}


def to_csv(rows, delimiter=",", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **options).writerows(rows)
    return text.getvalue()


def to_markdown(rows):
    if any("|" in cell or "\n" in cell for row in rows for cell in row):
        return to_csv(rows)
    rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def decomposed(rows):
    return [
        [unicodedata.normalize("NFD", c) for c in r] if i % 2 else r for i, r in enumerate(rows)
    ]


DRESSINGS = {
    "plain": to_csv,
    "semicolons": lambda rows: to_csv(rows, ";"),
    "tabs": lambda rows: to_csv(rows, "\t"),
    "quoted": lambda rows: to_csv(rows, quoting=csv.QUOTE_ALL),
    "title": lambda rows: to_csv([["Summer exams 2026"], [], *rows]),
    "details": lambda rows: to_csv([["Exported by", "Registry"], ["On", "2026-05-01"], [], *rows]),
    "fence": lambda rows: f"```csv\n{to_csv(rows)}```\n",
    "markdown": to_markdown,
    "header again": lambda rows: to_csv([*rows[:4], rows[0], *rows[4:]]),
    "total": lambda rows: to_csv([*rows, ["Total", *["12"] * (len(rows[0]) - 1)]]),
    "decomposed": lambda rows: to_csv(decomposed(rows)),
}


PARSER = Parser("tool", "", None, "")


def hints_of(options):
    """The hints that these options give, if they are typed into a shell."""
    space = PARSER.parse_args(shlex.split(options))
    return {name: getattr(space, name) for name in OPTIONS}


def advice(message):
    """The hints that each piece of advice in a refusal gives."""
    return list(map(hints_of, re.findall(r"(?m)^  (--.*?)  \[.*\]$", message)))
