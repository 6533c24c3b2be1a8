"""What the wall shows of an incident, beyond its board."""

from dataclasses import dataclass

from config.sentences import Translate
from console.views.alarms import AlarmView
from console.views.board import Board, board_of
from console.views.waiting import Waiting, waiting_of
from policies.state.incident import Incident, Moment


@dataclass
class WallPart:
    board: Board
    waiting: dict[str, Waiting]  # by role; empty once the incident is over
    shortages: dict[str, AlarmView]  # by role; each is shown on its role's tile

    @property
    def wakings(self) -> list[list[AlarmView]]:
        """The shortages that nobody has acknowledged, grouped by who has been woken about them."""
        groups: dict[object, list[AlarmView]] = {}
        for alarm in self.shortages.values():
            if not alarm.acknowledged_by:
                woken = tuple((one.person, one.reached) for one in alarm.woken)
                groups.setdefault((woken, alarm.nobody_to_wake), []).append(alarm)
        return list(groups.values())


def wall_part(incident: Incident, moment: Moment, translate: Translate) -> WallPart:
    board = board_of(incident, moment, translate)
    waiting = {call.role: waiting_of(incident, call) for call in incident.calls()} if incident.active else {}
    tiles = {role.role for role in board.strongest_first} & waiting.keys()
    short = {one.role: one for one in board.incident.alarms if one.kind == "role_unfilled" and one.role in tiles}
    return WallPart(board, waiting, short)
