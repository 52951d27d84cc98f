"""Lower bounds: numbers of relocations that no plan can beat."""

import functools
import math
from collections.abc import Sequence
from typing import Any

from hybridkit._checks import one_of, strict_keywords
from hybridkit.crp.blocks.bound import time_bound
from hybridkit.crp.blocks.root import TimedRoot
from hybridkit.crp.model.bay import Bay, as_bay
from hybridkit.crp.model.crane import as_crane, is_time
from hybridkit.crp.trees.variant_root import root_of
from hybridkit.errors import HybridkitError

KINDS = ("blocking", "separate", "joint")
PLAIN_CONTAINERS, PLAIN_HEIGHT = 100, 10  # Up to here `plain_bound` takes a millisecond or two, and saves compiling.


@strict_keywords
def lower_bound(
    bay: Bay, kind: str = "joint", *, moves: str | None = None, objective: str | None = None, crane: Any = None
) -> Any:
    """A number of relocations that no plan can beat. From weakest to strongest:

    "blocking":  every container that lies above a smaller one must move
    "separate":  and once more if, at its first move, every stack with room holds a smaller one (known as LB3)
    "joint":     as "separate", but the blockers of one target compete for the same stacks (LB4)

    Each is changed as far as the bay's variant needs, to stay true. With unrestricted moves, "separate" is no more than
    "blocking", and "joint" is `layer_bound`. `moves`, if given, replaces the bay's own rule.

    With `objective="time"` it is a number of seconds that no plan can beat with this `crane`, and has only one kind.

    >>> bay = Bay([[1, 5, 4], [2, 7], [6], [3]], tiers=3)
    >>> [lower_bound(bay, kind) for kind in ("blocking", "separate", "joint")]
    [3, 3, 4]
    """
    bay, crane = as_bay(bay, moves), as_crane(crane)
    if is_time(objective):
        if one_of("kind", kind, KINDS) != "joint":
            raise HybridkitError(f"The bound {kind!r} counts relocations; with objective='time', leave kind out.")
        return time_bound(TimedRoot(bay, crane))
    is_small = bay.containers <= PLAIN_CONTAINERS and max(map(len, bay.stacks)) <= PLAIN_HEIGHT
    return plain_bound(bay, kind) if one_of("kind", kind, KINDS) != "joint" or is_small else root_of(bay).bound()


def plain_bound(bay: Bay, kind: str) -> int:
    """Empty the bay, letting each blocker vanish as it moves. That can only leave better stacks for later ones.

    Equal targets may be dug out in any order, so each dig is offered the stacks as they are after all these digs.
    """
    if bay.moves == "unrestricted" and kind != "blocking":
        return layer_bound(bay) if kind == "joint" else plain_bound(bay, "blocking")
    stacks = [list(stack) for stack in bay.stacks]
    bound = 0
    while any(stacks):
        target = min(min(stack) for stack in stacks if stack)
        digs = []
        for source in stacks:
            if target in source:
                tier = source.index(target)
                digs.append((source, [container for container in source[:tier:-1] if container != target]))
                del source[tier:]
        for source, blockers in digs:
            offers = [min(s, default=math.inf) for s in stacks if s is not source and len(s) < bay.tiers]
            bound += len(blockers)
            if kind == "separate":
                bound += sum(blocker > max(offers) for blocker in blockers)
            elif kind == "joint":
                bound += _fewest_blocking(blockers, offers)
    return bound


def lasting_bound(bay: Bay) -> int:
    """As "joint", but a blocker that finds a safe stack stays there until it leaves, in the way of later digs too.

    Only one that blocks again vanishes, and none fills a stack. It is for restricted moves and distinct priorities,
    and takes exponential time: the exact solver asks its twin, `kernels.may_fit`, only whether it is within a limit.

    >>> bay = Bay([[3, 1, 4], [2, 5], []], tiers=3)  # 4 and 5 both need the empty stack.
    >>> plain_bound(bay, "joint"), lasting_bound(bay)
    (2, 3)
    """

    @functools.cache
    def fewest(stacks: tuple[tuple[int, ...], ...], placed: frozenset[tuple[int, int]]) -> int:
        """`placed` holds each safe blocker with its stack."""
        if not any(stacks):
            return 0
        target, source = min((min(stack), index) for index, stack in enumerate(stacks) if stack)
        top, rest = stacks[source][-1], (*stacks[:source], stacks[source][:-1], *stacks[source + 1 :])
        placed = frozenset((blocker, index) for blocker, index in placed if blocker > target)
        if top == target:
            return fewest(rest, placed)
        counts = [2 + fewest(rest, placed)]
        for index, stack in enumerate(stacks):
            held = [*stack, *(blocker for blocker, its_stack in placed if its_stack == index)]
            if len(stack) < bay.tiers and top < min(held, default=math.inf):
                counts.append(1 + fewest(rest, placed | {(top, index)}))
        return min(counts)

    return fewest(bay.stacks, frozenset())


def layer_bound(bay: Bay) -> int:
    """A bound for any moves: the blocking containers, plus one for each layer that must waste a move.

    A layer is one container from each stack, with the next target of what is left somewhere below it. If each of them
    either blocks nothing or has no safe stack, then whichever moves first wastes a move. Peel off the tops that spoil
    such a layer until one is found, count it, peel it off too, and go on.
    """
    stacks = [list(stack) for stack in bay.stacks]
    bound = plain_bound(bay, "blocking")
    while all(stacks):
        target = min(map(min, stacks))
        roomiest = max((min(stack) for stack in stacks if len(stack) < bay.tiers), default=-1)
        spoilt = [stack for stack in stacks if stack[-1] == target or min(stack) < stack[-1] <= roomiest]
        bound += not spoilt
        for stack in spoilt or stacks:
            stack.pop()
    return bound


def _fewest_blocking(blockers: Sequence[int], offers: list[float]) -> int:
    """Each blocker either blocks again, or takes the tightest safe stack and lowers that stack's offer."""
    if not blockers:
        return 0
    first, *rest = blockers
    fewest = 1 + _fewest_blocking(rest, offers)
    if safe := [offer for offer in offers if offer >= first]:
        lowered = offers.copy()
        lowered[offers.index(min(safe))] = first
        fewest = min(fewest, _fewest_blocking(rest, lowered))
    return fewest
