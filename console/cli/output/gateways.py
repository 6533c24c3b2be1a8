"""A gateway in one line."""

from datetime import datetime

from console.cli.output.board import Json


def gateway_line(gateway: Json) -> str:
    name = f"{gateway['name']} ({gateway['label']})" if gateway["label"] else gateway["name"]
    serves = ", ".join((*gateway["kinds"], *["drills"] * gateway["drills"])) or "nothing"
    since = f"{datetime.fromisoformat(gateway['since']):%Y-%m-%d %H:%M} UTC"
    fault = f". {gateway['fault']}" if gateway["fault"] and gateway["state"] != "absent" else ""
    return f"{name}: {gateway['state']} since {since}; serves {serves}{fault}"
