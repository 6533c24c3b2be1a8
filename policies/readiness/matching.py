"""Placing people in roles as a call-out does: each fills one place, and moves if that fills another."""

from collections.abc import Mapping, Sequence


def fill_places(needs: Mapping[str, int], pools: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Returns the role of each person who is placed. Where people are too few, the earlier role has them."""
    placed: dict[str, str] = {}
    for role, need in needs.items():
        free = [person for person in pools[role] if person not in placed][:need]
        placed |= dict.fromkeys(free, role)
        for _ in range(need - len(free)):
            if not _make_room(role, pools, placed, {role}):
                break
    return placed


def _make_room(role: str, pools: Mapping[str, Sequence[str]], placed: dict[str, str], tried: set[str]) -> bool:
    """Place one more person in `role`, moving others between their roles if need be."""
    for person in pools[role]:
        holder = placed.get(person)
        if holder in tried:
            continue
        tried.update(filter(None, [holder]))
        if holder is None or _make_room(holder, pools, placed, tried):
            placed[person] = role
            return True
    return False
