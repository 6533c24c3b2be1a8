"""A gateway in one line."""

from datetime import datetime

from console.cli.output.board import Json


def gateway_line(gateway: Json) -> str:
    name = f"{gateway['name']} ({gateway['label']})" if gateway["label"] else gateway["name"]
    whose = f" ({', '.join(roles)})" if (roles := gateway.get("roles")) else ""
    kinds = (kind + whose if kind == "alerts" else kind for kind in gateway["kinds"])
    serves = ", ".join((*kinds, *["drills"] * gateway["drills"])) or "nothing"
    since = f"{datetime.fromisoformat(gateway['since']):%Y-%m-%d %H:%M} UTC"
    fault = f". {gateway['fault']}" if gateway["fault"] and gateway["state"] != "absent" else ""
    return f"{name}: {gateway['state']} since {since}; serves {serves}{fault}"
