"""A damaged file is read, or refused with our own error: nothing else may come of it."""

import io
import random
import zipfile
from contextlib import suppress

import pytest

import mtsp
from mtsp import InputError, Solution
from mtsp.io.write.loading import load_solution
from mtsp.io.write.saving import render
from tests.io.examples import INPUTS, LOADABLE, as_file, parse

FILES = sorted(file.name for file in INPUTS.glob("[kmps]*.*"))
PROBLEM = mtsp.read(INPUTS / "stops.csv", 2)
DEBRIS = [
    *(bytes([byte]) for byte in b"\0\xff\n\r\t ,;:\"'-.[]{}<>#0"),
    *(
        b"nan",
        b"1e999",
        b"9" * 400,
        b"null",
        b"[]",
        b"{}",
        b"EOF",
        b"\n\n",
        b",,,",
        "²".encode(),
        "٣".encode(),
    ),
]
TRIES = 50


def damaged(data, dice):
    if data.startswith(b"PK") and dice.random() < 0.8:  # Else only the zip's checksum would be tested.
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
            hit = dice.choice([name for name in old.namelist() if "sheet" in name or "shared" in name])
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name), dice) if name == hit else old.read(name))
        return file.getvalue()
    for _ in range(dice.randint(1, 3)):
        at = dice.randint(0, len(data))
        head, tail, lines = data[:at], data[at:], data.splitlines(keepends=True)
        data = dice.choice(
            [
                head,
                tail,
                head + tail[dice.randint(1, 30) :],
                head + tail[:40] + tail,
                head + dice.choice(DEBRIS) + tail,
                head + dice.choice(DEBRIS) + tail[dice.randint(1, 6) :],
                b"".join(dice.sample(lines, len(lines))),
            ]
        )
    return data


def refusals(read, data, seed):
    dice, messages = random.Random(seed), []
    for _ in range(TRIES):
        broken = damaged(data, dice)
        try:
            read(broken)
        except InputError as error:
            messages.append(str(error))
        except Exception as error:
            error.add_note(f"The file: {broken!r}")
            raise
    assert not [message for message in messages if len(message) > 700 or "\n" in message]
    return messages


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_problem(name):
    assert refusals(lambda data: parse(data, name), (INPUTS / name).read_bytes(), name)


@pytest.mark.parametrize("extension", LOADABLE)
def test_a_damaged_solution(extension):
    saved = render(Solution(PROBLEM, [range(1, 6), range(6, 11)]), extension)
    assert refusals(lambda data: load_solution(PROBLEM, data, "routes"), saved, extension)


def test_a_damaged_team():
    saved = (INPUTS / "team.csv").read_bytes()
    assert refusals(lambda data: mtsp.read(INPUTS / "stops.csv", team=as_file(data)), saved, "team")


@pytest.mark.parametrize("extension", LOADABLE)
def test_a_solution_that_was_cut_short_never_gives_other_routes(extension):
    solution = Solution(PROBLEM, [range(2, 6), [6, 7, 8, 9, 1, 10]])
    saved = render(solution, extension)
    for length in range(0, len(saved), 1 + len(saved) // 60):
        with suppress(InputError):
            assert load_solution(PROBLEM, saved[:length], "routes") == solution
