"""A preview on a terminal: the orders, then each distinct text and who gets it."""

from config.channels import CHANNELS
from console.cli.output.board import Json, order_of
from console.cli.output.terminal import console, counted, plain, table


def show_preview(preview: Json) -> None:
    _show_orders(preview, preview["roles"])
    _show_texts(preview)


def show_change_preview(preview: Json) -> None:
    out, before = console(), {one["role"]: one for one in preview["reordered"]}
    _show_orders(preview, [role for role in preview["roles"] if role["role"] in (*before, *preview["added"]["roles"])])
    _show_texts(preview)
    for group in ("added", "updated", "released"):
        people, roles = counted(preview[group]["people_total"], "person", "people"), preview[group]["roles"]
        out.print(plain(f"Would be {group}: {people}" + (f" ({', '.join(roles)})" if roles else "")))
    if raised := [role for role, one in before.items() if one["answers_void"]]:
        out.print(plain(f"A stronger order, so they would have to answer again: {', '.join(raised)}", "bold"))
    out.print("Nothing was sent.")


def _show_orders(preview: Json, roles: list[Json]) -> None:
    out = console()
    if roles:
        rows = ((role["label"], role["need"] or "", order_of(role)) for role in roles)
        out.print(table(("Role", "Need", "Order"), rows))
        out.print()
    if preview["position_text"]:
        out.print(plain(f"Position: {preview['position_text']}"), end="\n\n")


def _show_texts(preview: Json) -> None:
    """A mail is long, so it is printed only for roles that get nothing shorter."""
    out = console()
    with_short_text = {
        role
        for text in preview["texts"]
        if text["people"] and not CHANNELS[text["channel"]].has_room
        for role in text["roles"]
    }
    for text in preview["texts"]:
        cost = f", {counted(text['segments'], 'segment')} each" if text["segments"] else ""
        roles = f" ({', '.join(text['roles'])})" if text["roles"] else ""
        out.print(plain(f"{text['channel']} to {text['recipients']}{roles}{cost}", "bold"))
        others = text["people_total"] - len(text["people"])
        names = ", ".join(one["name"] for one in text["people"]) + (f" and {others:,} more" if others else "")
        is_whole = not CHANNELS[text["channel"]].has_room or not with_short_text.issuperset(text["roles"])
        lines = (text["subject"] and f"Subject: {text['subject']}", text["text"] if is_whole else "")
        out.print(plain(f"To: {names or 'the group'}", "dim"))
        out.print(plain("\n".join(filter(None, lines))), end="\n\n")
    if unlisted := preview["texts_total"] - len(preview["texts"]):
        out.print(f"And {counted(unlisted, 'more text')}.")
    totals = [f"{count:,} by {channel}" for channel, count in preview["messages"].items()]
    out.print(f"Messages: {', '.join(totals) or 'none'}; {counted(preview['segments'], 'SMS segment')}.")
