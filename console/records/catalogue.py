"""Which forms there are."""

from dataclasses import dataclass

from config.refusals import NotFound
from config.sentences import Translate, sentence
from dispatcher.access.tokens import AccessRole


@dataclass(frozen=True)
class Form:
    name: str
    title: str
    purpose: str
    landscape: bool = False
    needs: AccessRole = "viewer"


def forms(_: Translate) -> list[Form]:
    return [
        Form("203", "ICS 203 " + _("Assignment list"), _("Who holds each post.")),
        Form("207", "ICS 207 " + _("Organisation chart"), _("Who reports to whom.")),
        Form("205", "ICS 205 " + _("Radio plan"), _("Channels, their users and patches.")),
        Form("205a", "ICS 205A " + _("Contact list"), _("How to reach those taking part."), True, "coordinator"),
        Form("211", "ICS 211 " + _("Check-in list"), _("Who has arrived, who is expected and who has left."), True),
        Form("214", "ICS 214 " + _("Activity log"), _("Decisions and main events, with their reasons.")),
        Form("215", "ICS 215 " + _("Resources"), _("Required, have and still needed, for each role.")),
        Form("230", "ICS 230 " + _("Meeting schedule"), _("Meetings held, and those of the next 24 hours."), True),
        Form("diary", _("Diary"), _("The whole log, with every message and reply.")),
        Form("report", _("After-action report"), _("How fast the roles filled, and who was not reached.")),
    ]


def form_named(name: str, _: Translate) -> Form:
    """`205a`, `205A` and `ics-205a` are the same."""
    known = {form.name: form for form in forms(_)}
    if form := known.get(name.lower().removeprefix("ics").lstrip("-_ ")):
        return form
    raise NotFound(
        sentence("There is no form {name}. The forms are: {forms}", name=repr(name[:40]), forms=", ".join(known))
    )
