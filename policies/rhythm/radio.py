"""Who talks where: talk groups, a change of channel, and the patches that join two channels."""

import math
from collections.abc import Iterable, Set
from typing import Literal

from config.refusals import Conflict, Invalid, NotFound
from config.sentences import Sentence, joined, sentence
from policies.attention import alarms
from policies.attention.waking import wake_person
from policies.outgoing import broadcast
from policies.people.notifications import send_update
from policies.plan.schema import Labelled
from policies.plan.situation import option_named
from policies.state.incident import Incident, Moment
from policies.state.patch import PatchCall

ReportedState = Literal["up", "failed", "down"]

_REPORTS: dict[ReportedState, Sentence] = {
    "up": sentence("patch up"),
    "failed": sentence("patch failed"),
    "down": sentence("patch down"),
}
_HEADINGS: dict[ReportedState, Sentence] = {
    "up": sentence("Patch up"),
    "failed": sentence("Patch failed"),
    "down": sentence("Patch down"),
}


def follow_plan(incident: Incident, moment: Moment) -> None:
    """Request the patches that the situation calls for, on the channels now in use, and withdraw the rest."""
    overview = incident.overview
    for key, patch in incident.plan.radio.patches.items():
        first, second = (overview.channel_for(channel) for channel in patch.join)
        wanted = incident.active and overview.situation.matches(patch.when) and first != second
        current = overview.patches.get(key)
        if current and current.wanted and (not wanted or current.join != (first, second)):
            _withdraw(incident, moment, current)
        if wanted and not (current and current.wanted):
            rejoined_at = current.rejoined_at if current else None
            if current and current.join != (first, second):  # the gateway must still learn that the old join is over
                current.id, rejoined_at = f"{key}~{len(overview.patches)}", moment.now
                overview.patches[current.id] = current
            overview.patches[key] = PatchCall(key, (first, second), rejoined_at=rejoined_at)
            name = incident.join_name(overview.patches[key])
            incident.log(moment, "radio", sentence("Patch requested: {patch}", patch=name))
            incident.timers.set("patch", key, moment.now + patch.within)


def change_channel(incident: Incident, moment: Moment, old: str, new: str | None = None) -> None:
    """Move everyone on a channel to another, or to its fallback in the plan."""
    incident.require_active()
    overview, channels = incident.overview, incident.plan.radio.channels
    names = {key: Labelled(label=channel.name) for key, channel in channels.items()}
    old = option_named("from", names, old)
    new = option_named("to", names, new) if new else channels[old].fallback
    name = channels[old].name
    if new is None:
        reason = sentence("{channel} has no fallback in the plan; say which channel to use", channel=name)
        raise Invalid("to", reason, channels)
    if old == new:
        raise Conflict(sentence("{channel} is the same channel", channel=name))
    if old not in incident.channels_in_use():
        raise Conflict(sentence("{channel} is not in use", channel=name))
    roles = [call.role for call in incident.calls() if old in incident.radio_of((call.role,))]
    overview.channels |= {key: new for key in channels if overview.channel_for(key) == old}
    incident.log(
        moment, "radio", sentence("Changed from {old} to {new}", old=name, new=channels[new].name), moment.actor
    )
    for responder in incident.muster.members(*roles):
        send_update(incident, moment, responder)
    broadcast.alert(incident, moment, "update", roles)
    follow_plan(incident, moment)


def report_patch(
    incident: Incident,
    moment: Moment,
    patch_id: str,
    state: ReportedState,
    at: float | None = None,
    about: Set[str] = frozenset(),
) -> None:
    """Records a patch's state as a gateway or a coordinator reports it.

    A report older than the last changes nothing.
    """
    if (patch := incident.overview.patches.get(patch_id)) is None:
        raise NotFound(
            sentence("Incident {ref} has not requested a patch {id}", ref=incident.overview.ref, id=repr(patch_id[:80]))
        )
    at = moment.now if at is None else min(at, moment.now)
    if at < (patch.reported_at or 0):
        return
    # A gateway may give whole seconds.
    is_from_before = at < math.floor(patch.rejoined_at or 0) if at == int(at) else at < (patch.rejoined_at or 0)
    names_channels = len(about) == len(patch.join) and about <= incident.plan.radio.channels.keys()
    if about != set(patch.join) if names_channels else is_from_before:
        text = sentence(
            "Not applied, since it is about other channels than {patch}: {report}",
            patch=incident.join_name(patch),
            report=_REPORTS[state],
        )
        incident.log(moment, "radio", text, moment.actor)
        return
    patch.state, patch.reported_at = state, at
    incident.log(moment, "radio", joined(": ", (_HEADINGS[state], incident.join_name(patch))), moment.actor)
    incident.timers.cancel("patch", patch_id)
    if state == "up":
        alarms.clear(incident, moment, "patch_unconfirmed", patch_id)
    elif patch.wanted:
        raise_patch_alarm(incident, moment, patch_id)


def raise_patch_alarm(incident: Incident, moment: Moment, key: str) -> None:
    patch, by = incident.overview.patches[key], incident.plan.radio.patches[key].by
    text = _fault_in_words(incident, patch)
    earlier = incident.alarms.open.get(("patch_unconfirmed", key))
    is_news = earlier is None or (earlier.text != str(text) and not earlier.needs_attention)
    alarm = alarms.raise_alarm(incident, moment, "patch_unconfirmed", key, text, role=by, renew=True)
    for person in next(iter(moment.roster.tiers(by, moment.now).values()), ()) if by and is_news else ():
        wake_person(incident, moment, person, "patch", [alarm])


def share_patches(incidents: Iterable[Incident], moment: Moment) -> None:
    """Marks the patches that one incident has withdrawn and another still wants, so that the gateway keeps them up."""
    patches = [(incident, patch) for incident in incidents for patch in incident.overview.patches.values()]
    wanted = {(incident.overview.drill, frozenset(patch.join)) for incident, patch in patches if patch.wanted}
    for incident, patch in patches:
        shared = not patch.wanted and (incident.overview.drill, frozenset(patch.join)) in wanted
        if shared != patch.shared:
            patch.shared = shared
            broadcast.publish_if_changed(incident, moment)


def _fault_in_words(incident: Incident, patch: PatchCall) -> Sentence:
    name = incident.join_name(patch)
    match patch.state:
        case "failed":
            return sentence("The patch {patch} has failed", patch=name)
        case "down":
            return sentence("The patch {patch} is down", patch=name)
    return sentence("The patch {patch} is not confirmed", patch=name)


def _withdraw(incident: Incident, moment: Moment, patch: PatchCall) -> None:
    """Stops wanting a patch. One that is up stays so on the record until the gateway reports otherwise."""
    patch.wanted, patch.state = False, "up" if patch.state == "up" else "down"
    incident.timers.cancel("patch", patch.id)
    alarms.clear(incident, moment, "patch_unconfirmed", patch.id)
    incident.log(moment, "radio", sentence("Patch withdrawn: {patch}", patch=incident.join_name(patch)))
