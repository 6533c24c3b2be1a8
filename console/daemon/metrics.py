"""Prometheus metrics, worked out when asked for. Anyone may read them, so no label holds a user's words."""

import asyncio
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import get_args

from prometheus_client import ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from config.channels import CHANNELS
from config.refusals import Unavailable
from console.daemon.supervision import is_ready
from console.views.providers import lane_state
from console.wiring.hub import Hub
from dispatcher.delivery.lane import Lane
from dispatcher.engine.unit_of_work import UnitOfWork
from policies.state.alarm import AlarmKind
from policies.state.gateway import GatewayKind

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
PATIENCE = 3.0  # seconds; well inside Prometheus's default timeout of 10
MODES = ("live", "drill")
OUTCOMES = ("accepted", "deferred", "refused", "unknown")

_process = ProcessCollector(registry=None)


@dataclass
class _Scrape(Collector):
    metrics: list[Metric]

    def collect(self) -> list[Metric]:
        return self.metrics


async def scrape(hub: Hub) -> bytes:
    """The site's figures are left out when they cannot be read: a zero would say that all is well."""
    ready, site = await asyncio.gather(_ready_in_time(hub), _site_in_time(hub))
    metrics: list[Metric] = [
        GaugeMetricFamily("tocsin_ready", "Whether an activation now would be stored and sent", ready),
        GaugeMetricFamily("tocsin_database_up", "Whether this scrape could read the site", bool(site)),
    ]
    return generate_latest(_Scrape([*metrics, *site, *_sending(hub.dispatcher.lanes), *_process.collect()]))


async def _ready_in_time(hub: Hub) -> bool:
    try:
        return await asyncio.wait_for(is_ready(hub), PATIENCE)
    except TimeoutError:
        return False


async def _site_in_time(hub: Hub) -> list[Metric]:
    async def command(work: UnitOfWork) -> list[Metric]:
        return [*_incidents(work), *_queues(work), *_gateways(work)]

    try:
        return await asyncio.wait_for(hub.engine.run(command), PATIENCE)
    except (Unavailable, TimeoutError):
        return []


def _incidents(work: UnitOfWork) -> Iterator[Metric]:
    # Every series starts at zero, so that a rule sees its first rise.
    active = Counter({(mode,): 0 for mode in MODES})
    unfilled = active.copy()
    alarms = Counter({(mode, kind): 0 for mode in MODES for kind in get_args(AlarmKind)})
    for incident in work.state.active():
        mode = "drill" if incident.overview.drill else "live"
        active[mode,] += 1
        unfilled[mode,] += sum(call.standing == "unfilled" for call in incident.calls())
    for incident in work.state.incidents.values():  # a call for help outlives its incident
        alarms.update(("drill" if incident.overview.drill else "live", kind) for kind, _ in incident.alarms.open)
    yield _gauge("active_incidents", "Incidents that are not stood down", ["mode"], active.items())
    yield _gauge("unfilled_roles", "Roles of active incidents whose ladder ran out", ["mode"], unfilled.items())
    yield _gauge("open_alarms", "Alarms that have not cleared", ["mode", "kind"], alarms.items())


def _queues(work: UnitOfWork) -> Iterator[Metric]:
    queued_at: Mapping[str, list[float]] = {channel: [] for channel in CHANNELS}
    for incident in work.state.incidents.values():  # a finished one may still have its stand-down to send
        for message in incident.outbox.messages:
            if message.state == "queued":
                queued_at[message.channel].append(message.created_at)
    depths = (([channel], len(times)) for channel, times in queued_at.items())
    ages = (([channel], max(0, work.now - min(times, default=work.now))) for channel, times in queued_at.items())
    yield _gauge("queued_messages", "Messages waiting to be sent or tried again", ["channel"], depths)
    yield _gauge("oldest_queued_seconds", "Age of the oldest waiting message, or 0", ["channel"], ages)


def _gateways(work: UnitOfWork) -> Iterator[Metric]:
    states = ("working", "failing", "absent", "unknown")
    counts = Counter({(kind, state): 0 for kind in get_args(GatewayKind) for state in states})
    for one in work.state.shared.gateways.values():
        for kind in one.announced.kinds:
            health = "failing" if one.fault_in(kind) else "working"
            counts[kind, health if one.presence == "present" else one.presence] += 1
    yield _gauge("gateways", "Gateways that have announced themselves", ["kind", "state"], counts.items())


def _sending(lanes: Iterable[Lane]) -> Iterator[Metric]:
    labels = ["provider", "channel"]
    sends = CounterMetricFamily("tocsin_sends", "Attempts by this process", labels=[*labels, "outcome"])
    in_flight = GaugeMetricFamily("tocsin_sends_in_flight", "Attempts claimed and not yet recorded", labels=labels)
    up = GaugeMetricFamily("tocsin_provider_up", "0 while a provider's sends are failing", labels=labels)
    for lane in lanes:
        names = [lane.provider.name, lane.provider.channel]
        for outcome in OUTCOMES:
            sends.add_metric([*names, outcome], getattr(lane.statistics, outcome))
        if (state := lane_state(lane)) != "no_provider":
            in_flight.add_metric(names, lane.in_flight)
            up.add_metric(names, state != "failing")
    yield from (sends, in_flight, up)


def _gauge(name: str, meaning: str, labels: list[str], samples: Iterable[tuple[Iterable[str], float]]) -> Metric:
    gauge = GaugeMetricFamily(f"tocsin_{name}", meaning, labels=labels)
    for values, number in samples:
        gauge.add_metric(list(values), number)
    return gauge
