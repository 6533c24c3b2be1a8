"""A small plan, and notices about it."""

from policies.exchange.notice import Notice, RelayOrder
from policies.plan.schema import Plan
from policies.plan.situation import Situation

LINK = "https://tocsin.example.org/a/Zx9_-k"
AGENCY = (RelayOrder("agency"),)


def harbour(**changes):
    plan = {
        "id": "harbour",
        "title": "Ship accident",
        "stages": {"alert": "ALERT", "distress": "DISTRESS"},
        "colours": {"yellow": "YELLOW", "red": "RED"},
        "phases": {"initial": "Initial response", "extended": "Extended response"},
        "locations": {
            "sund": {
                "label": "Sundahöfn",
                "area": "Innan hafnar",
                "places": {"muster": "Gate 4", "rest-centre": "The school", "Helipad": "Pier 2"},
                "position": [64.15, -21.86],
            }
        },
        "roles": {
            "police": {"label": "Police", "duties": {"alert": ["Prepare cordons"], "distress": ["Close the quay"]}},
            "centre": {"label": "JRCC"},
            "agency": {"label": "Environment agency", "via": "police"},
        },
        "first_report": {"hazards": {"label": "Hazards", "send": True}, "aboard": {"label": "Aboard?", "send": True}},
        "callouts": [{"roles": ["police"]}],
        "radio": {
            "channels": {
                "vst": {"kind": "tetra", "name": "VST 1"},
                "sea": {"kind": "vhf", "name": "Ch 16", "mhz": 156.8},
            }
        },
    }
    return Plan.model_validate(plan | changes)


def notice(kind="callout", text="Fire on deck 3", position=None, phase="initial", location="sund", **changes):
    fields = {
        "language": "en",
        "ref": "K47",
        "drill": False,
        "roles": ("police",),
        "radio": ("vst", "sea"),
        "go_to": "Gate 4" if location == "sund" else "",
        "wants_answer": kind in ("callout", "reminder"),
        "refs": ("K47", "M12") if kind == "which" else (),
    }
    return Notice(kind=kind, situation=Situation("alert", "red", location, phase, text, position), **fields | changes)
