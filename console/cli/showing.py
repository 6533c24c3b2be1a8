"""An incident on a terminal. Every state has a word and a sign as well as a colour."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from console.cli.terminal import console, counted, plain, print_json, table
from console.cli.unit_showing import units_and_duties

Json = dict[str, Any]

_STATES = {
    "filled": ("✓", "green"),
    "coming": ("✓", "green"),
    "arrived": ("✓", "bold green"),
    "unfilled": ("!", "bold red"),
    "unreachable": ("!", "bold red"),
    "declined": ("×", "yellow"),
    "limited": ("~", "yellow"),
    "released": ("-", "dim"),
    "not counted": ("?", "yellow"),
    "in doubt": ("?", "yellow"),
}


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
    for alarm in incident["alarms"]:
        yield from alarm_lines(f"Alarm {alarm['id']}", alarm)
    yield ""
    yield table(("Role", "Promised", "Present", "State"), (_role(incident, role) for role in incident["roles"]))
    yield _total(incident)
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


def show_texts(preview: Json) -> None:
    out = console()
    for text in preview["texts"]:
        if text["channel"] != "email":
            cost = f", {counted(text['segments'], 'segment')} each" if text["segments"] else ""
            out.print(plain(f"{text['channel']} to {text['recipients']} ({', '.join(text['roles'])}){cost}", "bold"))
            out.print(plain(text["text"]), end="\n\n")
    totals = [f"{count:,} by {channel}" for channel, count in preview["messages"].items()]
    out.print(f"Messages: {', '.join(totals) or 'none'}; {counted(preview['segments'], 'SMS segment')}.")


def _role(incident: Json, role: Json) -> tuple[object, ...]:
    is_over = incident["status"] == "stood_down"
    state = _state("not filled" if is_over and role["state"] == "calling" else role["state"])
    if role["covering"] and not is_over:
        state.append(", still calling to free someone for another role")
    return role["label"], f"{role['have']}/{role['need']}", "" if role["via"] else role["present"], state


def _total(incident: Json) -> str:
    roles = [role for role in incident["roles"] if role["state"] != "released"]
    places, promised = sum(role["need"] for role in roles), sum(min(role["have"], role["need"]) for role in roles)
    present = sum(min(role["present"], role["need"]) for role in roles if not role["via"])
    firsts = (
        f" First all {word} at {local_time(at)}." for word in ("promised", "manned") if (at := incident[f"{word}_at"])
    )
    return f"{promised:,} of {counted(places, 'place')} promised, {present:,} present.{''.join(firsts)}"


def _state(state: str) -> Text:
    sign, style = _STATES.get(state, ("·", ""))
    return Text(f"{sign} {state}", style)


def _standing(person: Json) -> Text:
    elsewhere = f"went to {person['committed_to']}" if person["committed_to"] else "must say yes again"
    reasons = {"late": "too late", "silent": "overdue and silent", "elsewhere": elsewhere}
    if doubt := person["doubt"]:
        counts = f"counts until {local_time(doubt['counts_until'])}" if doubt["counts_until"] else "not counted"
        return _state("in doubt").append(f", {counts}")
    if person["not_counted"] in reasons:
        return _state("not counted").append(f": {reasons[person['not_counted']]}")
    state = _state(person["state"])
    if person["committed_to"] and person["state"] == "waiting":
        state.append(f", out on {person['committed_to']}")
    if person["heading_to"] and person["state"] == "coming":
        state.append(f", heading to {person['heading_to']}")
    return state.append(f", taken from {person['taken_from']}") if person["taken_from"] else state


def _person(person: Json) -> tuple[object, ...]:
    eta = "" if person["eta_minutes"] is None else f"{person['eta_minutes']} min"
    channels = ", ".join(f"{one['channel']} {one['state']}" for one in person["deliveries"])
    return person["name"], ", ".join(person["roles"]), _standing(person), eta, person["unreachable"] or channels
