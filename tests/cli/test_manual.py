"""Every command in the manual's shell blocks works, if only for a second or a seed."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", ["command-line", "crews", "experiments", "instances", "paper", "rivals"])
def test_the_commands_of(page, cli, request):
    if page in ("instances", "paper"):
        request.getfixturevalue("shared")
    text = (ROOT / "docs" / f"{page}.md").read_text("utf-8")
    shutil.copytree(ROOT / "sample_instances", "sample_instances")
    for plan in blocks(text, "toml"):
        Path("plan.toml").write_text(re.sub(r"seeds = \d+", "seeds = 2", plan))
    commands = re.sub(r"(--seeds|--time-limit) \d+", r"\1 1", "".join(blocks(text, "sh")))
    lines = commands.replace("\\\n", "").strip().splitlines()
    assert lines
    for program, *arguments in filter(None, map(shlex.split, lines)):
        printed = cli(*arguments)
        assert (program, printed.code) == ("mtsp", 0), (arguments, printed.err)
        assert printed.out
