"""Reading back a plan that `write_plan` stored."""

import json
import os
from pathlib import Path

from hybridkit.crp.formats.lines import FormatError, decode, lines_of_text
from hybridkit.crp.formats.writer import PLAN_COLUMNS, PLAN_FORMAT
from hybridkit.crp.plan import Move
from hybridkit.errors import HybridkitError


def read_plan(path: str | os.PathLike[str]) -> list[Move]:
    """The moves in a file from `write_plan`, or in one line of `hybridkit solve --json`. `replay` checks them.

    >>> import hybridkit as hk
    >>> hk.write_plan([(4, 1, 3)], "plan.json")
    >>> read_plan("plan.json")
    [Move(container=4, source=1, destination=3)]
    """
    try:
        text = decode(Path(path).read_bytes()).lstrip("\ufeff")
        return _from_json(text) if text.lstrip().startswith("{") else _from_csv(text)
    except OSError as error:
        raise HybridkitError(f"{path}: The file cannot be read: {error.strerror}.") from None
    except FormatError as error:
        raise HybridkitError(f"{path}{f', line {error.line}' if error.line else ''}: {error}") from None


def _from_json(text: str) -> list[Move]:
    try:
        plan = json.loads(text)
    except json.JSONDecodeError as error:
        raise FormatError(f"This is not valid JSON: {error.msg}.", error.lineno) from None
    if plan.get("format", PLAN_FORMAT) != PLAN_FORMAT:
        raise FormatError(f"The plan has format {plan['format']!r}, which needs a later hybridkit.")
    moves = plan.get("moves")
    if not isinstance(moves, list) or not all(isinstance(m, list) and [*map(type, m)] == [int] * 3 for m in moves):
        raise FormatError('"moves" must be a list of [container, from, to] in whole numbers.')
    return [Move(*move) for move in moves]


def _from_csv(text: str) -> list[Move]:
    lines = [line for line in lines_of_text(text, max_lines=len(text) + 1) if line.filled]
    headings = [[cell.lower() for cell in line.filled] for line in lines]
    start = next((index for index, names in enumerate(headings) if sorted(names) == PLAN_COLUMNS), None)
    if start is None:
        raise FormatError(f"A plan starts with the line {','.join(PLAN_COLUMNS)}.")
    moves = []
    for line in lines[start + 1 :]:
        if len(line.filled) != 3:
            raise FormatError(f"A move has three numbers, not {len(line.filled)}.", line.number)
        row = dict(zip(headings[start], line.wholes(), strict=True))
        moves.append(Move(*(row[name] for name in PLAN_COLUMNS)))
    return moves
