"""`tocsin doctor`."""

import asyncio
import time
from collections.abc import Iterator
from typing import Annotated

import msgspec
import typer

from adapters.settings import load_settings
from config.refusals import Invalid
from console.cli.offline import with_database
from console.cli.output.terminal import AsJson, Config, console, counted, plain, print_json
from console.cli.site.feed_findings import feed_findings, probe_feeds
from console.cli.site.gateway_findings import as_far_as_known, gateway_findings
from console.cli.site.probes import (
    Probed,
    is_daemon_running,
    probe_providers,
    public_url_warnings,
    ring,
    voice_provider,
)
from console.cli.site.sign_on_findings import probe_sign_on, sign_on_findings
from console.cli.site.token import expiry_warnings
from console.views.gateways import GatewayView, gateway_views
from console.views.readiness import Readiness, assess
from dispatcher.access.users import User, list_users
from dispatcher.engine.live_state import LiveState
from dispatcher.store.database import Database
from policies.plan.schema import Plan
from rosters.phones import clean_phone

PEOPLE_SHOWN = 30

_STYLES = {"ok": "green", "warning": "yellow", "FAIL": "bold red"}


def doctor(
    number: Annotated[str | None, typer.Option("--ring", metavar="NUMBER", help="Also make one test call.")] = None,
    via: Annotated[str | None, typer.Option(help="The provider for --ring, if not the preferred one.")] = None,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Check every plan for the next seven days, and try each provider. Exits 1 on a failure; only --ring rings."""
    settings = load_settings(config)
    if via is not None and number is None:
        raise Invalid("via", "--via needs --ring")
    test_call = None if number is None else (voice_provider(settings, via), clean_phone(number, settings.region))

    async def examine(database: Database) -> tuple[Readiness, list[Plan], list[GatewayView], list[User]]:
        state, now = LiveState(settings.ignoring_opt_outs), time.time()
        async with database.reading() as tx:
            await state.refresh(tx, now)
            plans = [stored.plan for stored in await state.plans.latest(tx)]
            readiness = await assess(tx, state, settings.channels, now)
            return readiness, plans, gateway_views(state.shared.gateways), await list_users(tx)

    readiness, plans, gateways, users = with_database(settings, examine)
    providers, warnings = asyncio.run(probe_providers(settings)), asyncio.run(public_url_warnings(settings))
    warnings += settings.provider_warnings()
    warnings += with_database(settings, expiry_warnings)
    for plan in (one for one in plans if any(meeting.conference for meeting in one.meetings.values())):
        warnings += (f"{plan.id}: the plan has conferences, but {why}" for why in settings.why_no_conferences())
    called = asyncio.run(ring(settings, *test_call)) if test_call else None
    if settings.heartbeat_url is None:
        warnings.append(
            "Nobody would notice if Tocsin or its server died: set heartbeat_url to a monitor elsewhere "
            "that wakes someone when the calls stop"
        )
    ready = readiness.ready and not any(one and one.trouble for one in (*providers, called))
    is_watched = not gateways or asyncio.run(is_daemon_running(settings))
    if not is_watched:
        warnings.append("No daemon answers, so nothing watches the gateways: what is said of them may be out of date")
    gateways = as_far_as_known(gateways, providers, is_watched)
    of_gateways = list(gateway_findings(gateways, {role for plan in plans for role in plan.roles}))
    feeds = asyncio.run(probe_feeds(settings.cap))
    of_peers = [*of_gateways, *feed_findings(feeds, any(plan.cap.rules for plan in plans))]
    sign_on = asyncio.run(probe_sign_on(settings.oidc, users)) if settings.oidc else None
    of_peers += sign_on_findings(sign_on) if sign_on else ()
    ready &= all(verdict != "FAIL" for verdict, _ in of_peers)
    if as_json:
        more = {"ready": ready, "providers": providers, "warnings": warnings}
        more |= {"test_call": called} if called else {}
        more |= {"gateways": gateways} if gateways else {}
        more |= {"feeds": feeds} if feeds else {}
        more |= {"single_sign_on": sign_on} if sign_on else {}
        print_json(msgspec.to_builtins(readiness) | msgspec.to_builtins(more))
    else:
        out = console()
        for verdict, words in (*_findings(readiness), *_set_up_findings(providers, called, warnings), *of_peers):
            out.print(plain(f"{verdict:<7}", _STYLES[verdict]), plain(words))
    if not ready:
        raise typer.Exit(1)


def _findings(readiness: Readiness) -> Iterator[tuple[str, str]]:
    if not readiness.plans:
        yield "FAIL", "No plan is loaded; see `tocsin plan load`"
    if not readiness.channels:
        yield "FAIL", "No provider is set up, so nobody can be reached; see the settings file"
        return
    for plan in readiness.plans:
        if not plan.gaps:
            yield "ok", f"{plan.id}: every role can meet its need for the next seven days"
        for gap in plan.gaps:
            yield "FAIL" if gap.fails else "warning", f"{plan.id}: {gap.text}"
        for channel in plan.without_provider:
            yield "warning", f"{plan.id}: {channel.text}"
        if plan.wakes_nobody:
            yield "warning", f"{plan.id}: no alarm would wake anyone; name a role in the plan's `alarms_to`"
        if code := plan.missing_language:
            yield (
                "warning",
                f"{plan.id}: English is used, since no folder in `language_folders` has its language {code}",
            )
    for one in readiness.committed:
        yield (
            "warning",
            f"Out on {one.ref}, and counted only for concurrent roles: {counted(one.people, 'person', 'people')}",
        )
    for person in readiness.people[:PEOPLE_SHOWN]:
        yield "warning", person.text
    if readiness.people_total > PEOPLE_SHOWN:
        yield "warning", f"{readiness.people_total - PEOPLE_SHOWN:,} more people may be hard to reach; see --json"
    for review in readiness.overdue_reviews:
        whose = f"The list of {review.organisation}" if review.organisation else "The roster"
        yield "warning", f"{whose} is overdue for review: it was last imported on {review.reviewed_at:%Y-%m-%d}"


def _set_up_findings(providers: list[Probed], called: Probed | None, warnings: list[str]) -> Iterator[tuple[str, str]]:
    for provider in providers:
        yield (
            "FAIL" if provider.trouble else "ok",
            f"{provider.name} {provider.channel}: {provider.trouble or 'answers'}",
        )
    if called:
        yield "FAIL" if called.trouble else "ok", f"{called.name} {called.channel}: {called.trouble or 'made'}"
    for warning in warnings:
        yield "warning", warning
