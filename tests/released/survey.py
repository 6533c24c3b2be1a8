"""Asks the running code what it offers. Of the interface's guard, only this file follows a module that moves."""

import asyncio
import csv
import json
import tempfile
from datetime import UTC, datetime, timedelta
from pathlib import Path
from pkgutil import resolve_name
from typing import get_type_hints
from unittest.mock import MagicMock

import httpx
import typer.main
from fastapi import FastAPI
from fastapi.routing import APIRoute, iter_route_contexts
from pydantic import TypeAdapter

from adapters.settings import Settings
from channels.gateways.reports import TOPICS
from channels.replies.plan_phrases import _MEANINGS
from channels.wording.template_sandbox import FILTERS
from channels.wording.templates import HEADLINE_VARIABLES, VARIABLES, message_keys
from config.example_sites import example_names
from console.cli.main import COMMANDS, build
from console.daemon.app import create_app
from console.records.catalogue import forms
from policies.plan.reading import check_plan
from policies.plan.schema import Plan
from rosters.sheets.headers import fields_by_header
from tests.site.site import Site

SCHEMAS = Path(__file__).parents[2] / "docs/mqtt/schemas"
SMALL_PLAN = {
    "id": "p",
    "title": "P",
    "stages": "{s: S}",
    "roles": "{r: R}",
    "callouts": "[{roles: [r]}]",
}
ROSTER = "name,role,email\nA,r,a@example.org\nB,r,b@example.org\n"
# Validators read these, so the plan's schema does not show them.
SHORTHANDS = [
    "callouts: [{when: {stage: s}, roles: r}]",
    "cap: {category: MET}",
    "colours: {c: C}",
    "escalations: {default: [{channels: SMS, wait: 90s}]}",
    "language: nb-NO",
    "language: Svenska",
    "locations: {l: L}",
    "locations: {l: {label: L, position: '64.15, -21.94'}}",
    "meetings: {m: {title: M, at: 06:30, agenda: News}}",
    "meetings: {m: {title: M, at: [6.30, 18:00]}}",
    "phases: {f: F}",
    "radio: {channels: {c: {kind: VHF, name: C, mhz: '156,8'}}}",
    "roles: {r: {label: R, need: ALL, within: 1h30m, duties: {s: Go}}}",
    "sms: {link: yes}",
    "tests: {t: {day: 1st tue, at: 12:00}}",
    "tests: {t: {day: last Friday, at: 12:00}}",
    "timezone: europe/oslo",
]


def survey():
    """Plain data, most of it JSON Schema."""
    return {
        **asyncio.run(_web()),
        **asyncio.run(_site_at_work()),
        "commands": dict(_commands("tocsin", typer.main.get_command(build(COMMANDS)))),
        "settings": Settings.model_json_schema(),
        "plan": Plan.model_json_schema(),
        "schemas": {file.stem: json.loads(file.read_text("utf-8")) for file in SCHEMAS.glob("*.json")},
        "subscribed": {topic: kind.carries.model_json_schema() for topic, kind in TOPICS.items()},
        "names": {
            "example": example_names(),
            "form": [form.name for form in forms(str)],
            "plan shorthand": [line for line in SHORTHANDS if not check_plan(_plan_with(line)).errors],
            "plan vocabulary": [meaning.value for meaning in _MEANINGS],
            "roster heading": [f"{heading} for {column}" for heading, column in fields_by_header().items()],
            "template": list(message_keys()),
            "template filter": list(FILTERS),
            "template headline variable": list(HEADLINE_VARIABLES),
            "template variable": list(VARIABLES),
        },
    }


def _plan_with(line):
    key, value = line.split(": ", 1)
    return "".join(f"{name}: {text}\n" for name, text in (SMALL_PLAN | {key: value}).items())


async def _web():
    # A mock seems to have every provider, so that the sandbox's routes and all the webhooks are there at once.
    connections = {one.name: resolve_name(one.connection) for one in Settings.adapters}
    hub = MagicMock(connections=connections)
    hub.settings.public_url = ""
    gate, scopes = create_app(hub), []

    async def noting(scope, receive, send):
        scopes.append(scope)
        await gate(scope, receive, send)

    async with httpx.AsyncClient(transport=httpx.ASGITransport(noting), base_url="http://site") as client:
        openapi = (await client.get("/openapi.json")).raise_for_status().json()
    # The pages are left out of that description, so they get one of their own.
    pages, routes = FastAPI(), []
    for route in iter_route_contexts(scopes[0]["app"].routes):
        routes += [f"{method} {route.path_format}" for method in route.methods or ["GET"]]
        if isinstance(route.original_route, APIRoute) and not route.include_in_schema:
            pages.add_api_route(route.path, route.endpoint, methods=route.methods, response_model=None)
    return {"routes": routes, "openapi": openapi, "pages": pages.openapi()}


async def _site_at_work():
    """Topics and metrics are named where they are used, so a call-out has to bring them out."""
    with tempfile.TemporaryDirectory() as folder:
        site = Site(f"sqlite:///{folder}/tocsin.db")
        await site.start()
        try:
            await site.load(_plan_with("radio: {channels: {c: {kind: vhf, name: C}}}"), ROSTER)
            for drill in (True, False):
                await site.activate("s", drill=drill)
                await site.api("messages", {"text": "News"})
                await site.api("bell", {"title": "News", "in": "3m"})
                await site.api("stand-down", {})
            ids = {incident["id"]: "{id}" for incident in (await site.api("/incidents"))["incidents"]}
            metrics = (await site.http.get("/metrics")).text
            replies = await _duty_replies(site)
            export = await site.api("/roster/export?format=csv")
        finally:
            await site.kill()
    general = ids | {"r": "{role}"}
    sent = [one.outgoing for one in site.carrier.sent if one.channel == "mqtt"]
    return {
        "published": {"/".join(general.get(part, part) for part in one.address.split("/")): one.retain for one in sent},
        "metrics": metrics,
        "replies": replies,
        "columns": next(csv.reader(export.removeprefix("\ufeff").splitlines())),
    }


async def _duty_replies(site):
    """These routes describe no response, so each is called once. The order leaves no list empty."""
    replies = {}

    async def call(method, path, body=None, *ids, **options):
        reply = await site.api(path.format("r", *ids), body, method=method, **options)
        replies[f"{method} /api/v1{path}"] = reply
        return reply

    today = datetime.fromtimestamp(site.clock.now(), UTC)
    start, end = (f"{today + timedelta(days):%Y-%m-%dT%H:%M}" for days in (-1, 2))
    shift = ["BEGIN:VEVENT", "UID:1", "SUMMARY:A", f"DTSTART:{today:%Y%m%dT%H%M%SZ}", "DURATION:P1D", "END:VEVENT"]
    calendar = "\r\n".join(["BEGIN:VCALENDAR", "VERSION:2.0", *shift, "END:VCALENDAR"])
    rotations = {"rotations": [{"turns": [["A"]], "start": start, "length": "1d", "on_for": "12h"}]}
    override = {"person": "B", "replaces": "A", "to": end}

    await call("POST", "/roster/duty/{}/overrides", override)
    spare = await call("POST", "/roster/duty/{}/overrides", override)
    await site.api("/roster/duty/r/calendar", method="PUT", content=calendar)
    await call("PUT", "/roster/duty/{}/rotations", rotations)
    await call("PUT", "/roster/duty/{}/calendar", content=calendar)
    await call("DELETE", "/roster/duty/{}/overrides/{}", None, spare["id"])
    await call("POST", "/roster/absences", {"person": "A", "until": end})
    await call("POST", "/roster/links", {"person": "A"})
    await call("GET", "/roster/duty")
    await call("DELETE", "/roster/duty/{}/calendar")
    return replies


def _commands(name, command):
    hints = get_type_hints(command.callback) if command.callback else {}
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    parameters = [
        {
            # An argument's name is never typed.
            "spellings": [f"<{arguments.index(one) + 1}>"] if one in arguments else one.opts,
            "opposites": one.secondary_opts,
            "required": one.required,
            "variable": one.envvar,
            "schema": TypeAdapter(hints[one.name]).json_schema() | _default_and_range(one),
        }
        for one in command.params
    ]
    yield name, parameters
    for word, below in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", below)


def _default_and_range(parameter):
    found = {"default": parameter.default, "minimum": parameter.min, "maximum": parameter.max}
    return {key: value for key, value in found.items() if value is not None}
