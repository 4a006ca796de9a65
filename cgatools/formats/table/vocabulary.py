"""The words of headings and cells, in many languages, and the role that a heading gives.

They are compared without case, accents or a plural ending. A word that is missing here costs the
user a question, so leave out any that could mean two things.
"""
# ruff: noqa: RUF001  (Letters of other scripts are the point here.)

from __future__ import annotations

import re
import string
import unicodedata
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

PEOPLE = """
student pupil candidate learner person people participant attendee member delegate examinee trainee
enrollee applicant guest scholar child children respondent registrant musician performer actor
roll rollno matric matriculation enrolment enrollment registration admission reg regno usn prn sid
schuler schulerin studentin studierende teilnehmer teilnehmerin prufling kandidat matrikel mitglied
etudiant etudiante eleve candidat matricule personne membre stagiaire apprenant inscrit
estudiante alumno alumna candidato persona participante miembro matricula legajo
aluno aluna estudante pessoa membro discente studente studenti studentessa allievo allievi alunno
alunni matricola partecipante leerling deelnemer cursist elev studerende deltager deltagare
opiskelija oppilas uczen uczniowie studenci uczestnik zak hallgato diak tanulo ogrenci ogrenciler
siswa mahasiswa murid pelajar peserta nim mwanafunzi sinh
студент студенты студенти студентка ученик ученики учень учащийся участник φοιτητης μαθητης
学生 學生 学号 學號 考生 生徒 学籍 受験者 학생 학번 طالب الطالب الطلاب دانشجو תלמיד סטודנט
छात्र विद्यार्थी
นักเรียน นักศึกษา
"""
STAFF = """
teacher lecturer instructor professor tutor examiner invigilator supervisor speaker presenter
employee staff worker nurse doctor driver referee judge reviewer volunteer user customer player
athlete lehrer lehrerin dozent prufer mitarbeiter enseignant professeur employe profesor docente
empleado insegnante docent nauczyciel преподаватель учитель 教师 教員 교사
"""
"""These are the people only where nobody above is."""
ITEMS = """
exam examination course module subject paper class unit event test assessment lecture lesson seminar
workshop tutorial committee meeting activity activities club talk panel task job project rehearsal
scene crn prufung klausur kurs fach facher modul veranstaltung lehrveranstaltung vorlesung ausschuss
examen examene cours epreuve matiere ue atelier comite reunion asignatura materia curso modulo
prueba
exame prova disciplina cadeira esame esami corso corsi materie insegnamento tentamen vak vakken
cursus eksamen fag emne amne tentti kurssi egzamin przedmiot przedmioty zkouska predmet vizsga
tantargy targy sinav ders dersler ujian kuliah matakuliah pelajaran mtihani somo mon
экзамен экзамены предмет предметы курс дисциплина іспит μαθημα εξεταση
科目 课程 課程 考试 考試 試験 授業 講義 과목
교과목 시험 강의 مادة المادة مقرر المقرر امتحان الامتحان درس
מבחן קורס परीक्षा विषय วิชา รายวิชา
"""
CHOICES = """
elective option optional choice major minor resit retake core compulsory preference wahlfach wahl
pflichtfach optativa opcion opcao opzione choix keuzevak
"""
"""Headings of further columns of exams."""
NEIGHBORS = """
neighbor neighbour neighboring neighbouring adjacent adjacency adj border bordering conflict clash
interferes interference incompatible enemy enemies friend rival opponent partner overlap successor
nachbar konflikt voisin conflit vecino conflicto vizinho vicino vicini confinanti buren sasiad
соседи сосед 邻居 隣接 이웃
"""
VERTICES = """
node vertex vertices item region country countries state county city district province area zone
team station transmitter variable knoten sommet noeud nodo vertice
pays pais land вершина узел 节点
"""
KEYS = """
id code no nr number num nbr key identifier uid ref nummer numero codigo codice kode kod kodu numer
номер код 编号 代码 番号 コード 번호 코드 号
"""
LABELS = """
name title label surname forename firstname lastname fullname nachname vorname nom prenom nombre
apellido nome cognome naam navn namn nimi imie nazwisko nazwa nama adi имя фамилия фио название
姓名 氏名 名称 名前 名 이름 명
"""
NAME_PARTS = """
first last given family middle surname forename firstname lastname nachname vorname prenom apellido
cognome imie nazwisko фамилия
"""
FILLERS = """
a b c d the of with list full taken enrolled registered selected chosen your de du la vien hoc
"""
ORDINALS = "st nd rd th first second third fourth fifth sixth one two three four five six ii iii iv"
ATTRIBUTES = """
room hall venue location building campus site seat date time day week year term semester period slot
session start end begin duration minutes hours timestamp created updated email mail phone mobile
address age gender sex dob birth grade mark gpa credit ects level status type kind
category note comment remark description programme program degree faculty department dept school
college section group form cohort house stream mode attempt paid fee capacity size color colour
raum datum uhrzeit zeit bemerkung studiengang jahr gruppe salle heure annee groupe aula sala fecha
hora nota grupo ano data ora anno turma дата группа аудитория 教室 日期 时间 日付 备注
"""
RESOURCES = """
room hall venue lab laboratory gym court pitch class group form cohort machine tool crane
equipment vehicle truck crew operator technician resource raum klasse gruppe maschine salle classe
groupe aula sala clase grupo turma maquina lokaal klas аудитория группа класс 教室 班级
"""
"""What a lesson or a job holds while it lasts. Staff count too."""
WEIGHTS = """
goal point score result weight w value cost count distance length amount frequency shared common
many total sum gewicht anzahl poids peso
"""
TOTALS = """
total totals sum count all overall subtotal summe gesamt gesamtergebnis insgesamt totale totaal
somme suma soma summa razem celkem toplam jumlah итого всего 合计 总计 合計
総計 합계 المجموع
"""
SECTIONS = (
    "round week matchday matchweek gameweek day leg group pool spieltag runde journee jornada"
)
"""With a number or a letter, these head a part of a list."""
SIGN_OFFS = """
printed generated exported created prepared compiled signed approved checked updated issued page
note notes source end confidential
"""
"""How a line below a table may open."""
REGULAR_NOUNS = """
student pupil candidate learner participant attendee member delegate teacher lecturer instructor
employee speaker player user guest exam examination course module subject paper unit event test
committee meeting workshop lecture lesson club talk task job project
"""
"""The headings whose plural takes an s, so that we can speak of the things in the user's word."""

ENDS = """
src:nbr source:neighbor source:neighbour
source:target src:dst src:dest src:tgt source:destination source:dest quelle:ziel source:cible
origen:destino origem:destino origine:destination origine:destinazione bron:doel источник:цель
"""
"""Pairs of headings that settle the matter. Those below may head other things, or be vertices."""
WEAK_ENDS = """
from:to u:v i:j tail:head start:end origin:destination left:right home:away parent:child
first:second a:b x:y row:col row:column heim:gast local:visitante
von:nach von:zu de:vers de:a desde:hasta de:para da:a van:naar fra:til fran:till od:do от:до
"""

TICKS = """
1 true t yes y ja j oui si sí sim evet tak ano да так wahr vrai
verdadero истина v * + • ● ○ ◯ 〇
✓ ✔ ☑ ✅ √ 是 はい 예 enrolled registered taking clash conflict
"""
CROSSES = "x × ✗ ✘ ☒ ❌ х"
"""A tick, unless the sheet has ticks too."""
UNTICKED = """
0 false f no n nein non não nao nee nej nei nie ne hayır нет ні falsch
faux falso ложь ☐ 否 いいえ 아니오
"""

BLANKS = "- -- --- – — − n/a N/A n.a. N.A. #N/A #NV NaN nan <NA> NaT \\N NULL (blank) (none) (null)"
"""What stands for an empty cell. Those below do too, but might be names."""
LIKELY_BLANKS = "NA None none NONE null nil Nil NIL undefined ? ?? . ... _ / TBD TBA TBC tbd tba"
DITTOS = "\" '' 〃 ″ ” „ ditto"

GENERIC = re.compile(r"(?i)(?:v|x|_c|col|column|field|var|unnamed:)?[ _]?[0-9]+|")
"""What pandas, R and spreadsheets call a column that has no name."""
PLURAL_ENDINGS = ("s", "es", "en", "n", "er", "e")


class Role(Enum):
    """Each is a list in the"""

    PEOPLE = auto()
    STAFF = auto()
    ITEMS = auto()
    CHOICES = auto()
    NEIGHBORS = auto()
    VERTICES = auto()
    KEYS = auto()
    LABELS = auto()
    NAME_PARTS = auto()
    FILLERS = auto()
    ATTRIBUTES = auto()
    WEIGHTS = auto()


PERSONS = (Role.PEOPLE, Role.STAFF)
SUBJECTS = (Role.PEOPLE, Role.STAFF, Role.ITEMS, Role.VERTICES, Role.CHOICES)
QUALIFIERS = (Role.KEYS, Role.LABELS, Role.NAME_PARTS)
ASIDES = (Role.ATTRIBUTES, Role.WEIGHTS)


class Heading(NamedTuple):
    """A heading's role, and the word that gives it. It is ``exact`` if no word is unknown.

    Columns of one ``stem``, such as Exam 1 and Exam 2, hold the same kind of thing.
    """

    text: str
    words: tuple[str, ...]
    stem: tuple[str, ...]
    role: Role | None = None
    noun: str = ""
    exact: bool = False
    plural: bool = False

    def says(self, role: Role) -> bool:
        return any(word in _words(role) for word in self.words)

    @property
    def is_resource(self) -> bool:
        """Whether this is a teacher, a class or a room, as "Room 2" is and "Room size" is not."""
        resources = folded(RESOURCES).split()
        others = [w for w in self.stem if w not in resources and w[:-1] not in resources]
        plain = all(_meaning(word)[0] in QUALIFIERS for word in others)
        return self.role == Role.STAFF or (plain and len(others) < len(self.stem))

    def names_end(self, end: str) -> bool:
        """Return whether this is the word alone, or as in "source id" and "from node"."""
        others = [word for word in self.words if word != end]
        allowed = (Role.KEYS, Role.LABELS, Role.VERTICES, Role.ITEMS)
        return len(others) < len(self.words) and all(_meaning(w)[0] in allowed for w in others)


def folded(text: str) -> str:
    letters = unicodedata.normalize(
        "NFKD", text.casefold().replace("\u0131", "i").replace("ł", "l")
    )
    return "".join(c for c in letters if not "\u0300" <= c <= "\u036f")


@cache
def _words(role: Role) -> frozenset[str]:
    return frozenset(folded(globals()[role.name]).split())


@cache
def end_pairs(strong: bool) -> list[tuple[str, str]]:
    pairs = folded(ENDS if strong else WEAK_ENDS).split()
    return [(tail, head) for tail, _, head in (pair.partition(":") for pair in pairs)]


@lru_cache(maxsize=4096)
def _meaning(word: str) -> tuple[Role | None, str]:
    """Return the word's role, and its singular."""
    singulars = [word.removesuffix(ending) for ending in PLURAL_ENDINGS]
    for form in [word, *(s for s in singulars if len(s) > 3 or word == f"{s}s")]:
        for role in Role:
            if form in _words(role):
                return role, form
    return None, word


def _pieces(word: str) -> list[str]:
    """Return the parts of a compound such as studentid or Prüfungsnummer, or else the word."""
    if _meaning(word)[0] is None:
        for cut in range(len(word) - 1, 2 if word.isascii() else 1, -1):
            if _meaning(word[:cut])[0] in SUBJECTS and _meaning(word[cut:])[0] is not None:
                return [_meaning(word[:cut])[1], word[cut:]]
    return [word]


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    if GENERIC.fullmatch(text):
        return Heading(text, (), ())
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100]).replace("#", " no ")
    letters = (c if unicodedata.category(c)[0] in "LM" else " " for c in folded(spaced))
    words = tuple(piece for word in "".join(letters).split() for piece in _pieces(word))
    meanings = [(*_meaning(word), word) for word in words]
    roles = [role for role, _, _ in meanings]
    counters = {*ORDINALS.split(), *string.ascii_lowercase}
    stem = tuple(word for word in words if word not in counters) or words
    counting = re.search(r"(?i)(\b(number|no\.?|num) of|^(#|n|num)[ _])\s*[a-z]", text)
    if counting or any(role in ASIDES for role in roles):
        weight = counting or Role.WEIGHTS in roles
        return Heading(text, words, stem, Role.WEIGHTS if weight else Role.ATTRIBUTES)
    for wanted in ((Role.NEIGHBORS,), SUBJECTS[:-1], SUBJECTS[-1:], QUALIFIERS):
        if found := [meaning for meaning in meanings if meaning[0] in wanted]:
            role, noun, word = found[-1]  # As in "course teacher".
            exact = all(
                r in (role, Role.CHOICES, Role.FILLERS, *QUALIFIERS) or w in counters
                for r, _, w in meanings
            )
            if role in QUALIFIERS:
                return Heading(text, words, stem, Role.KEYS if exact else None, "", exact)
            plural = word != noun or "(s)" in text or words[-1] in ("codes", "ids", "names", "list")
            return Heading(text, words, stem, role, noun, exact, plural)
    return Heading(text, words, stem)


def are_kin(a: Heading, b: Heading) -> bool:
    """Return whether two headings differ only by a number or a letter."""
    return a.stem == b.stem != ()


def are_ends(tail: Heading, head: Heading, strong: bool) -> bool:
    """Return whether two headings name the ends of an edge, and say nothing else of them."""
    pairs = end_pairs(strong)
    return not are_kin(tail, head) and any(
        tail.names_end(a) and head.names_end(b) for a, b in pairs
    )


def are_opposite(tail: Heading, head: Heading) -> bool:
    """Return whether two headings say the same of the two ends, as "From site" and "To site" do."""
    if len(head.words) < 2 or are_kin(tail, head):
        return False
    if head.says(Role.NEIGHBORS):  # As "Site" and "Neighbor site" do.
        return head.words[1:] in (tail.words, tail.words[1:]) and not tail.says(Role.NEIGHBORS)
    differing = [pair for pair in zip(tail.words, head.words, strict=False) if pair[0] != pair[1]]
    ends = end_pairs(True) + end_pairs(False)
    return len(tail.words) == len(head.words) and len(differing) == 1 and differing[0] in ends


Noun: TypeAlias = tuple[str, str]
"""The singular and the plural."""
PERSON: Noun = ("person", "people")
ITEM: Noun = ("item", "items")


def noun_of(said: Heading) -> Noun | None:
    if said.noun in REGULAR_NOUNS.split():
        return said.noun, f"{said.noun}s"
    return ("class", "classes") if said.noun == "class" else None
