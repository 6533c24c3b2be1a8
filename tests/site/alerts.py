"""An invented weather office, and the port's rules for its warnings."""

from tests.site.site import PLAN

OFFICE = "storm@example.org"
CAP_PLAN = f"""{PLAN}
cap:
  sender: port@example.org
  sender_name: Port & harbour
  category: [rescue, transport]
  levels:
    - {{urgency: expected, severity: minor, certainty: observed}}
    - {{when: {{stage: distress}}, urgency: immediate}}
    - {{when: {{colour: red}}, severity: extreme}}
  rules:
    - {{match: {{sender: {OFFICE}, event: Surge, severity: extreme}}, stage: alert, colour: green, location: quay,
       automatic: true, stand_down_on_cancel: true}}
    - {{match: {{sender: {OFFICE}, event: Surge}}, stage: watch, colour: green, location: quay, automatic: true}}
    - {{match: {{category: met, severity: [severe, extreme]}}, stage: watch, colour: green, location: quay}}
"""


def info(event="Storm", severity="Severe", headline="Storm at the quay", *, first="", more="", area="Bay"):
    area = area if area.startswith("<") else f"<areaDesc>{area}</areaDesc>"
    return f"""<info>{first}<category>Met</category><event>{event}</event><urgency>Expected</urgency>
        <severity>{severity}</severity><certainty>Likely</certainty>{more}<senderName>Weather office</senderName>
        <headline>{headline}</headline><area>{area}</area></info>"""


def alert(identifier="w1", *infos, kind="Alert", status="Actual", cites="", sent="07:59", sender=OFFICE, version="1.2"):
    references = f"<references>{OFFICE},{cites},2027-01-15T07:00:00-00:00</references>" if cites else ""
    return f"""<alert xmlns="urn:oasis:names:tc:emergency:cap:{version}">
        <identifier>{identifier}</identifier><sender>{sender}</sender><sent>2027-01-15T{sent}:00-00:00</sent>
        <status>{status}</status><msgType>{kind}</msgType><scope>Public</scope>{references}
        {"".join(infos) or ("" if kind == "Cancel" else info())}</alert>"""


HARBOUR, FJORD = "64,-22 65,-22 65,-21 64,-21 64,-22", "66,-19 67,-19 67,-18 66,-18 66,-19"
HARBOUR_PLAN = CAP_PLAN.partition("  rules:\n")[0] + (
    f"  rules:\n    - {{match: {{sender: {OFFICE}, event: Surge, covers: [64.5, -21.5]}}, stage: alert,\n"
    "       colour: green, location: quay, automatic: true, stand_down_on_cancel: true}\n"
)


def surge(*names, shapes=True, **options):
    """A warning for the harbour, the fjord or both."""
    rings = {"Harbour": HARBOUR, "Fjord": FJORD}
    areas = (f"<areaDesc>{name}</areaDesc>" + f"<polygon>{rings[name]}</polygon>" * shapes for name in names)
    return info("Surge", area="</area><area>".join(areas), **options)


def atom(*entries):
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{"".join(f"<entry>{one}</entry>" for one in entries)}</feed>'
