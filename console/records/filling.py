"""Filling in a form for a caller, as of one log entry.

Commands wait while the live state is read, so only that is done in one. The log is read afterwards, up to that entry.
"""

from collections.abc import AsyncIterator, Callable
from copy import deepcopy
from typing import TypeVar

from starlette.requests import Request

from console.records import diary, rhythm, staff
from console.records.catalogue import form_named
from console.records.measures import measure
from console.records.report import MILESTONES, Report, report_of, report_sheet
from console.records.writing import Record
from console.views.incident import incident_summary
from console.views.log import EntryView, entry_views
from console.views.times import when
from console.web.access import caller_of, hub_of
from console.web.translations import language_of, translations, translator_for
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.incident import Incident
from policies.state.overview import Overview

T = TypeVar("T")

ENTRIES_PER_READ = 1000  # so that sending goes on between reads

_FROM_STATE = {
    "203": staff.assignment_list,
    "207": staff.organisation_chart,
    "205": rhythm.radio_plan,
    "205a": staff.contact_list,
    "211": staff.check_in_list,
    "215": staff.resources,
    "230": rhythm.meeting_schedule,
}
_FROM_LOG = {"214": diary.activity_log, "diary": diary.diary}


async def fill(request: Request, incident_id: str, name: str) -> Record:
    language = language_of(request)
    _ = translations(language).gettext
    form = form_named(name, _)
    caller = caller_of(request, form.needs)
    if form.name in _FROM_STATE:
        outline, now, sheet = await _read_incident(
            request, incident_id, lambda one, at: _FROM_STATE[form.name](one, at, _)
        )
    elif form.name in _FROM_LOG:
        outline, now, _nothing = await _read_incident(request, incident_id, lambda _one, _at: None)
        sheet = _FROM_LOG[form.name]([entry async for entry in _entries(request, outline.overview)], _)
    else:
        outline, now, report = await after_action(request, incident_id)
        sheet = report_sheet(outline, now, report, _)
    return Record(
        form=form,
        sheet=sheet,
        incident=incident_summary(outline.overview, outline.plan),
        zone=outline.plan.timezone,
        language=language,
        prepared_at=when(now),
        prepared_by=caller.name,
        log_length=outline.overview.log_length,
        log_hash=outline.overview.log_hash,
    )


async def after_action(request: Request, incident_id: str) -> tuple[Incident, float, Report]:
    outline, now, measures = await _read_incident(
        request, incident_id, lambda incident, _now: measure(incident, translator_for(request))
    )
    milestones = [entry async for entry in _entries(request, outline.overview) if entry.kind in MILESTONES]
    return outline, now, report_of(outline.overview, measures, milestones)


async def _read_incident(
    request: Request, incident_id: str, view: Callable[[Incident, float], T]
) -> tuple[Incident, float, T]:
    """Returns a copy of the incident with only its overview and plan, the time, and what `view` made of all of it."""

    async def command(work: UnitOfWork) -> tuple[Incident, float, T]:
        incident = await work.incident(incident_id)
        if incident.unsaved_log:  # from a command that shares this commit
            await work.save()  # which gives its entries their hashes
        return Incident(deepcopy(incident.overview), incident.plan), work.now, view(incident, work.now)

    return await hub_of(request).engine.run(command)


async def _entries(request: Request, overview: Overview) -> AsyncIterator[EntryView]:
    sees_phones = caller_of(request).may("coordinator")
    for after in range(0, overview.log_length, ENTRIES_PER_READ):
        last = min(after + ENTRIES_PER_READ, overview.log_length)
        async with hub_of(request).engine.database.reading() as tx:
            entries = await entry_views(tx, overview.id, last - after, after, translator_for(request))
        for entry in (one for one in entries if one.seq <= last):
            entry.corrected_by = [seq for seq in entry.corrected_by if seq <= overview.log_length]
            yield entry if sees_phones else diary.without_phones(entry)
