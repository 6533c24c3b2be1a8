"""An incident on a terminal. Every state has a word and a sign as well as a colour."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from console.cli.terminal import console, counted, plain, print_json, table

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
        seen_by = alarm["acknowledged_by"]
        words = f"! Alarm {alarm['id']}: {alarm['text']}" + (f" (acknowledged by {seen_by})" if seen_by else "")
        yield plain(words, "yellow" if seen_by else "bold red")
    yield ""
    roles = (
        (role["label"], f"{role['have']}/{role['need']}", _role_state(incident, role)) for role in incident["roles"]
    )
    yield table(("Role", "Have", "State"), roles)
    for patch in incident["radio"]["patches"]:
        yield plain(f"Patch {patch['id']} ({patch['name']}): {patch['state']}")
    for meeting in incident["meetings"]:
        yield plain(f"{meeting['kind'].title()} {meeting['id']} at {local_time(meeting['at'])}: {meeting['title']}")
    for call in incident["status_calls"]:
        due = f"every {call['every']}, next at {local_time(call['next_at'])}" if call["next_at"] else "stopped"
        yield plain(f"Status call {call['id']} ({call['title']}): {due}")
    if with_people:
        yield ""
        yield table(("Person", "Roles", "State", "ETA", "Channels"), map(_person, incident["people"]))
        if unlisted := incident["people_total"] - len(incident["people"]):
            yield f"and {unlisted:,} more"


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


def _role_state(incident: Json, role: Json) -> Text:
    is_over = incident["status"] == "stood_down" and role["state"] == "calling"
    return _state({"state": "not filled"} if is_over else role)


def _state(item: Json) -> Text:
    sign, style = _STATES.get(item["state"], ("·", ""))
    return Text(f"{sign} {item['state']}", style)


def _person(person: Json) -> tuple[object, ...]:
    eta = "" if person["eta_minutes"] is None else f"{person['eta_minutes']} min"
    channels = ", ".join(f"{one['channel']} {one['state']}" for one in person["deliveries"])
    return person["name"], ", ".join(person["roles"]), _state(person), eta, person["unreachable"] or channels
