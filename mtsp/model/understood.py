"""What a problem was understood to be, in words, for people to check against their file."""

from mtsp.model.problem import Problem
from mtsp.support.words import counted, head_count, listed


def has_rules_from_a_file(problem: Problem) -> bool:
    return bool(problem.left_out or problem.skipped or problem.understood.keys() - {"Read as", "Sheet"})


def understood_text(problem: Problem) -> str:
    """Sentences on one line."""
    facts = [counted(len(problem.crew.stops), "stop"), head_count(problem.salesmen)]
    facts += [] if problem.team else [f"depot {problem.names[problem.depot]!r}"]
    facts += [rule.words(problem) for rule in problem.rules]
    sentences = [", ".join(facts), *(f"{what}: {how}" for what, how in problem.understood.items())]
    sentences += [f"Left out: {listed(problem.left_out, 12)}"] if problem.left_out else []
    sentences += [skipped_text(problem)] if problem.skipped else []
    return ". ".join(sentences) + "."


def skipped_text(problem: Problem) -> str:
    """Names them all, since nobody will go there."""
    return f"Skipped, and on no route: {'; '.join(problem.skipped)}" if problem.skipped else ""


def apart_from(problem: Problem) -> str:
    """To follow a claim that holds only for what was read. Empty if that is all of the file."""
    return f" without {listed(problem.left_out, 3)}" if problem.left_out else ""
