"""An incident on a terminal. Every state has a word and a sign as well as a colour."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from console.cli.output.terminal import console, counted, plain, print_json, table
from console.cli.output.units import units_and_duties

Json = dict[str, Any]

_STATES = {
    "filled": ("✓", "green"),
    "coming": ("✓", "green"),
    "arrived": ("✓", "bold green"),
    "standing by": ("■", "cyan"),
    "relief": ("»", ""),
    "informed": ("i", "dim"),
    "not told": ("!", "bold red"),
    "unfilled": ("!", "bold red"),
    "unreachable": ("!", "bold red"),
    "declined": ("×", "yellow"),
    "limited": ("~", "yellow"),
    "released": ("-", "dim"),
    "not counted": ("?", "yellow"),
    "in doubt": ("?", "yellow"),
}
_ORDERS = {"go": "go", "stand-by": "STAND BY", "inform": "for information"}
_RELIEFS = {"calling": "calling a relief", "found": "relief found", "unfilled": "! no relief"}


def local_time(timestamp: str) -> str:
    return f"{datetime.fromisoformat(timestamp).astimezone():%a %H:%M %Z}"


def headline(incident: Json) -> Text:
    mode = "TEST" if incident["test"] else "DRILL" if incident["drill"] else "LIVE"
    ended = " (stood down)" if incident["status"] == "stood_down" else ""
    what = "Communications test" if incident["test"] else ", ".join(filter(None, incident["labels"].values()))
    return plain(f"{incident['ref']} {mode}: {what}{ended}", "bold")


def board(incident: Json, with_people: bool) -> Iterator[RenderableType]:
    yield headline(incident)
    if incident["text"]:
        yield plain(incident["text"])
    yield from _facts(incident)
    for alarm in incident["alarms"]:
        yield from alarm_lines(f"Alarm {alarm['id']}", alarm)
    yield ""
    roles = (_role(incident, role) for role in incident["roles"])
    yield table(("Role", "Promised", "Present", "State", "Order"), roles)
    yield _total(incident)
    yield from (_handover(incident, handover) for handover in incident["handovers"])
    for patch in incident["radio"]["patches"]:
        yield plain(f"Patch {patch['id']} ({patch['name']}): {patch['state']}")
    for meeting in incident["meetings"]:
        yield plain(f"{meeting['kind'].title()} {meeting['id']} at {local_time(meeting['at'])}: {meeting['title']}")
    for call in incident["status_calls"]:
        due = f"every {call['every']}, next at {local_time(call['next_at'])}" if call["next_at"] else "stopped"
        yield plain(f"Status call {call['id']} ({call['title']}): {due}")
    yield from units_and_duties(incident)
    if with_people:
        yield ""
        yield table(("Person", "Roles", "State", "ETA", "Channels"), map(_person, incident["people"]))
        if unlisted := incident["people_total"] - len(incident["people"]):
            yield f"and {unlisted:,} more"


def alarm_lines(name: str, alarm: Json) -> Iterator[Text]:
    seen_by = alarm["acknowledged_by"]
    words = f"! {name}: {alarm['text']}" + (f" (acknowledged by {seen_by})" if seen_by else "")
    yield plain(words, "yellow" if seen_by else "bold red")
    waking = [
        f"{one['name']} woken at {local_time(one['at'])}" if one["reached"] else f"{one['name']} not reached"
        for one in alarm["woken"]
    ]
    if alarm["nobody_to_wake"]:
        waking.append("There is nobody to wake")
    elif alarm["wakes_at"]:
        waking.append(f"{'next' if waking else 'First'} waking at {local_time(alarm['wakes_at'])}")
    if waking:
        yield plain(f"  {'; '.join(waking)}")


def show_result(incident: Json, as_json: bool = False) -> None:
    if as_json:
        print_json(incident)
    else:
        console().print(Group(*board(incident, with_people=False)))


def order_of(role: Json) -> str:
    place = role["go_to"] and f"{'to' if role['order'] == 'go' else 'at'} {role['go_to']}"
    order = " ".join(filter(None, (_ORDERS[role["order"]], place, role["lacks_place"] and "(! no place named yet)")))
    return ": ".join(filter(None, (order, role["text"])))


def _facts(incident: Json) -> Iterator[Text]:
    facts = [("Position", incident["position_text"]), *incident["places"].items(), *incident["first_report"].items()]
    return (plain(f"{name}: {value}") for name, value in facts if value)


def _role(incident: Json, role: Json) -> tuple[object, ...]:
    is_over = incident["status"] == "stood_down"
    ended = {"calling": "not filled", "informing": "not told"} if is_over else {}
    state = _state(ended.get(role["shown_as"]) or role["shown_as"])
    if role["covering"] and not is_over:
        state.append(", still calling to free someone for another role")
    if role["relief"] and not is_over:
        state.append(f", {_RELIEFS[role['relief']]}", "bold red" if role["relief"] == "unfilled" else "")
    label = f"{role['label']} (mutual aid)" if role["mutual_aid"] else role["label"]
    have = {"go": "{have}/{need}", "stand-by": "■ {have}/{need}", "inform": ""}[role["order"]].format_map(role)
    return label, have, role["present"] if role["order"] == "go" and not role["via"] else "", state, order_of(role)


def _total(incident: Json) -> str:
    totals, lines = incident["totals"], []
    if totals["places"] or not totals["stand_by_places"]:
        places = counted(totals["places"], "place")
        lines.append(f"{totals['promised']:,} of {places} promised, {totals['present']:,} present.")
    if totals["stand_by_places"]:
        lines.append(f"■ {totals['standing_by']:,} of {totals['stand_by_places']:,} standing by, and not coming yet.")
    firsts = {"promised or standing by" if totals["stand_by_places"] else "promised": incident["promised_at"]}
    firsts["manned"] = incident["manned_at"]
    return " ".join((*lines, *(f"First all {words} at {local_time(at)}." for words, at in firsts.items() if at)))


def _handover(incident: Json, handover: Json) -> Text:
    label = next(role["label"] for role in incident["roles"] if role["role"] == handover["role"])
    holder, relief = ((handover[who] or {}).get("name") for who in ("holder", "relief"))
    relief = f"{relief} (has arrived)" if handover["relief_arrived"] else relief or "nobody yet"
    return plain(f"Handover of {label} at {local_time(handover['at'])}: {holder or 'nobody'} -> {relief}")


def _state(state: str) -> Text:
    words = state.replace("_", " ")
    sign, style = _STATES.get(words, ("·", ""))
    return Text(f"{sign} {words}", style)


def _standing(person: Json) -> Text:
    elsewhere = f"went to {person['committed_to']}" if person["committed_to"] else "must say yes again"
    reasons = {"late": "too late", "silent": "overdue and silent", "elsewhere": elsewhere}
    if doubt := person["doubt"]:
        counts = f"counts until {local_time(doubt['counts_until'])}" if doubt["counts_until"] else "not counted"
        return _state("in doubt").append(f", {counts}")
    if person["not_counted"] in reasons:
        return _state("not counted").append(f": {reasons[person['not_counted']]}")
    state = _state(person["shown_as"])
    if person["relieves_at"] and person["state"] != "released":
        asked = "takes over" if person["shown_as"] == "relief" else "asked to take over"
        state.append(f", {asked} at {local_time(person['relieves_at'])}")
    if person["committed_to"] and person["state"] == "waiting":
        state.append(f", out on {person['committed_to']}")
    if person["heading_to"] and person["shown_as"] == "coming":
        state.append(f", heading to {person['heading_to']}")
    return state.append(f", taken from {person['taken_from']}") if person["taken_from"] else state


def _person(person: Json) -> tuple[object, ...]:
    eta = "" if person["eta_minutes"] is None or person["order"] != "go" else f"{person['eta_minutes']} min"
    channels = ", ".join(f"{one['channel']} {one['state']}" for one in person["deliveries"])
    return person["name"], ", ".join(person["roles"]), _standing(person), eta, person["unreachable"] or channels
