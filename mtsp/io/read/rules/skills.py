"""What the stops need, and which of a team's columns say who has it."""

import re
from collections.abc import Collection, Sequence
from functools import cache

from mtsp.io.read.options import NO_COLUMN
from mtsp.io.read.reading import Reading
from mtsp.io.read.rules.cells import TitledCells, has_word, says_nothing
from mtsp.io.read.rules.titles import SALESMAN, Columns, named_column
from mtsp.io.read.tables.numbers import is_number
from mtsp.io.read.tables.shapes import label_key
from mtsp.io.read.tables.words import ID, KIND, NO, YES
from mtsp.model.problem import Problem
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.vocabulary import Vocabulary, words_of
from mtsp.support.words import listed, quoted

_SKILL = Vocabulary(
    "skill skills vehicletype trucktype requiredvehicle vehiclerequired allowedvehicles allowedvehicle "
    "alloweddrivers qualifikation qualifikationen fähigkeiten fahrzeugtyp compétence compétences habilidades "
    "技能",
    "needs need requires requirement requirements qualification qualifications forbidden excluded "
    "anforderung anforderungen",
)
_OF_A_TEAM = Vocabulary(
    "equipment certification certifications certificates licence license capabilities features ausstattung"
)
_ANY_OF = Vocabulary("allowed permitted eligible compatible type types fahrzeugtyp")
_NONE_OF = Vocabulary("forbidden excluded banned not")
_ASKING = Vocabulary("has have needs need needed requires require required is with skill")
_ANYBODY = Vocabulary("any all anybody anyone egal alle")
_LEVEL = Vocabulary("level grade -stufe niveau nivel")
_OR = re.compile(r" (?:or|oder|ou) ")


def names_needs(title: str) -> bool:
    is_of_salesmen = _SKILL.score(title) and (
        SALESMAN.score(title) or SALESMAN.score(title.removesuffix("s"))
    )
    return has_word(title, _SKILL) or bool(is_of_salesmen)


def holds_needs(column: TitledCells, skills: Collection[str]) -> bool:
    """`skills` are the team's. A column of ticks, such as `Tail lift`, is a need if it is one of those."""
    if names_needs(column.title):
        return True
    if not skills:
        return False
    known = [one in skills for cell in set(column.said) for one in skills_in(column.title, cell)]
    if _SKILL.score(column.title) or _OF_A_TEAM.score(column.title) or _are_ticks(column):
        return any(known)
    return bool(known) and all(known) and not column.mostly(is_number)


def unmet_needs(column: TitledCells, of_stops: Columns) -> list[str]:
    """The stops' columns of ticks for what a team's column says that nobody has."""
    if column.said or not any(column.cells):
        return []
    return [
        title
        for title, cells in of_stops.items()
        if _ticked(title) == _ticked(column.title) != "" and TitledCells(title, cells).said
    ]


def holds_skills(column: TitledCells, of_stops: Columns) -> bool:
    """Of a team's column. One of types or of ticks does, if the stops ask for what it has."""
    title = column.title
    is_a_list = (_SKILL.score(title) or title in _OF_A_TEAM) and not _NONE_OF.score(title)
    if is_a_list and not (KIND.score(title) or _ANY_OF.score(title)):
        return True
    are_ticks = all(cell in YES or says_nothing(cell) for cell in column.cells)
    if not (are_ticks or KIND.score(title) or names_needs(title)):
        return False
    own = {_ticked(title)} if are_ticks else {one for cell in column.said for one in skills_in(title, cell)}
    return any(
        own.intersection(_OR.split(need))
        for other, cells in of_stops.items()
        if _SKILL.score(other) or (are_ticks and _ticked(other) in own)
        for cell in set(cells)
        for need in skills_in(other, cell)
    )


def skills_in(title: str, cell: str) -> list[str]:
    """A tick stands for what its title names, and a level for those below it too."""
    if _LEVEL.score(title) and re.fullmatch(r"\d\d?(\.0)?", cell):
        return [f"{_ticked(title)} {level}" for level in range(1, int(float(cell)) + 1)]
    if (cell in YES or cell in NO) and _ticked(title) and not _is_a_list(title):
        return [_ticked(title)] if cell in YES else []
    parts = (
        label_key(part.strip(" []{}'\"")) for part in re.split(r"[,;|\n，；、]| (?:[+&]|and|und) ", cell)
    )
    is_no_skill = says_nothing(cell) and cell.casefold() not in ("n", "f")  # Those may be a licence's class.
    return [
        part.removesuffix(".0")
        for part in parts
        if part and not (is_no_skill or part in _ANYBODY or part in ("-", "none"))
    ]


def needs_columns(reading: Reading, columns: Columns) -> list[str]:
    wanted = reading.options.needs_column
    if wanted is None:
        return list(columns)
    parts = [wanted] if wanted in reading.places.columns else wanted.split(",")
    return [named_column(reading, part, "what a stop needs") for part in parts if part != NO_COLUMN]


def with_needs(problem: Problem, titles: Sequence[str], *, may_go_unserved: bool) -> Problem:
    """A choice, such as `van or bike`, becomes a skill of each salesman who is or has one of those."""
    stops, team = set(problem.crew.stops.tolist()), problem.team
    names = [{label_key(member.name)} for member in team]
    skills = [
        {label_key(part) for one in member.skills for part in (one, *one.split("/"))} for member in team
    ]
    granted: list[list[str]] = [[] for _ in team]

    def choice(some: list[str], name: str, *lookups: list[set[str]], is_barred: bool = False) -> str:
        """Each of `some` means whoever has it in the first of the `lookups` that knows it."""
        meant = set[int]()
        for one in some:
            found = ({k for k, own in enumerate(lookup) if one in own} for lookup in lookups)
            meant |= (who := next(filter(None, found), set[int]()))
            if is_barred and team and not who:
                raise InputError(f"No salesman is called {quoted(one)}, or is of that type.")
        for k, given in enumerate(granted):
            given += [name] if (k in meant) != is_barred else []
        return name

    @cache
    def needs_in(title: str, cell: str) -> list[str]:
        needs, is_barred = skills_in(title, cell), bool(_NONE_OF.score(title))
        if not (needs and (is_barred or _is_a_choice(title))):
            return [choice(_OR.split(need), need, skills) for need in needs]
        some = [one for need in needs for one in re.split(f"{_OR.pattern}|/", need)]
        name = ("not being " if is_barred else "being ") + " or ".join(some)
        lookups = (skills, names) if KIND.score(title) else (names, skills)
        return [choice(some, name, *lookups, is_barred=is_barred)]

    needs = [
        tuple(need for title in titles for need in needs_in(title, problem.columns[title][place]))
        if place in stops
        else ()
        for place in range(problem.size)
    ]
    if any(needs) and not (team and (may_go_unserved or any(granted) or any(one.skills for one in team))):
        raise InputError(
            f"The stops have needs in {listed(titles)}, such as {quoted(next(filter(None, needs))[0])}, "
            "but no salesman is known to have skills.",
            remedy("give a team with a column 'skills'", team=...),
            remedy("plan without them", ignore=",".join(titles)),
        )
    team = tuple(
        member._replace(skills=tuple(dict.fromkeys([*member.skills, *given])))
        for member, given in zip(team, granted, strict=True)
    )
    return problem.replace(team=team, salesmen=problem.salesmen, needs=needs) if any(needs) else problem


def _is_a_choice(title: str) -> bool:
    """A salesman has several skills, but only one name and one type."""
    is_of_skills = any(
        word.startswith(("skill", "need", "requirement", "qualif")) for word in words_of(title)
    )
    return not is_of_skills and bool(_ANY_OF.score(title) or SALESMAN.score(title))


def _is_a_list(title: str) -> bool:
    """Under such a title, 1 is the number of a skill or a salesman."""
    return title in _SKILL or title in _OF_A_TEAM or any(one.score(title) for one in (_NONE_OF, _ANY_OF, ID))


def _are_ticks(column: TitledCells) -> bool:
    return all(cell in YES for cell in column.said)


def _ticked(title: str) -> str:
    words = re.findall(r"[^\W_]+", label_key(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title)))
    return " ".join(word for word in words if word not in _ASKING and word not in _SKILL)
