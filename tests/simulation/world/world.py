"""One site and all around it. Whatever happens is a step, after which the checker looks."""

import asyncio
import heapq
import random
from collections import Counter
from datetime import datetime
from functools import partial
from itertools import count

from dispatcher.delivery.recording import take_receipts
from tests.simulation.rig.clock import Clock
from tests.simulation.rig.daemon import Daemon
from tests.simulation.world import plans
from tests.simulation.world.callouts import START
from tests.simulation.world.incidents import Act, Incident
from tests.simulation.world.network import Network
from tests.simulation.world.people import People
from tests.simulation.world.roster import draw_roster


def _rest():
    return asyncio.get_running_loop().at_rest()


class World:
    def __init__(self, seed):
        self.seed, self.step = seed, 0
        self.clock, self._set_back = Clock(_rest), 0
        self.clock.time = datetime.fromisoformat(START).timestamp()
        self.started_at = self.hindered_until = self.up_since = self.now
        self._throws, self._ids, self._agenda = Counter(), count(), []
        dice = self.dice("site")
        self._edition = dice.randrange(plans.EDITIONS)
        self.plan = plans.edition(self._edition)
        self.roster, self.network, self.people = (
            draw_roster(dice, self.plan.has_gear),
            Network(self, dice),
            People(self),
        )
        self.daemon = Daemon(self.clock, self.network.providers)
        self.incidents, self.site_alarms = {}, []
        self.gateways = {}  # by name
        self.receipts = []  # on their way to the daemon
        self.story = []
        self.look = None  # the checker
        self._revision = self._seen = None  # the daemon's, when last judged and when last shown to the checker
        self._sent = 0

    @property
    def now(self):
        """The time that has really passed: a step forward counts, and a step back does not."""
        return self.clock.time + self._set_back

    @property
    def active(self):
        return [incident for incident in self.incidents.values() if incident.active]

    def on_the_clock(self, moment):
        return moment - self._set_back

    def dice(self, *purpose):
        """Each purpose has its own sequence, so that dropping a move from a history changes little else."""
        self._throws[purpose] += 1
        return random.Random(f"{self.seed} {purpose} {self._throws[purpose]}")

    def new_id(self):
        return f"input {next(self._ids)}"

    def tell(self, line):
        self.story.append((self.now - self.started_at, line))

    def hinder(self, seconds):
        """For this long the daemon may be unable to send what it owes."""
        self.hindered_until = max(self.hindered_until, self.now + seconds)

    def after(self, seconds, event):
        heapq.heappush(self._agenda, (self.now + seconds, next(self._ids), event))

    async def open(self):
        await self.daemon.start()
        await self.daemon.load_plan(self.plan.data)
        await self.daemon.load_roster(self.roster.listed)
        self.tell(f"Edition {self._edition} of the plan is loaded")
        self.tell("The roster: " + ", ".join(map(str, self.roster.listed)))

    async def activate(self, situation, drill):
        view = await self.daemon.request("activate", plan="port", drill=drill, **situation)
        incident = self.incidents[view.id] = Incident(view.id, view.ref, drill, self.plan, situation)
        self.tell(f"{incident} is activated, {'as a drill' if drill else 'live'}: {' '.join(situation.values())}")
        await self.did("activate", incident)

    async def request(self, name, incident, *path, **body):
        """Whether the API accepted it. The caller then says what it meant, by `did` or `hear`."""
        await self.look_if_stale()
        given = " ".join([*map(str, path), *(f"{key}={value}" for key, value in body.items() if value is not None)])
        accepted = await self.daemon.request(name, *([incident.id] if incident else []), *path, **body) is not None
        if accepted:
            self.tell(f"{incident or 'Roster'}: {name} {given}")
        else:
            await self.did("refused", incident, request=name, **body)
        return accepted

    async def did(self, name, incident=None, /, **details):
        await self._end_step(Act(name, incident, details))

    async def hear(self, word):
        await self._end_step(word)

    async def wait(self, seconds):
        end = self.now + seconds
        await self._catch_up()
        while self.now < end:
            stop = min(end, self._agenda[0][0] if self._agenda else end, self.clock.next_stop + self._set_back)
            await self.clock.advance(stop - self.now)
            if (self.daemon.revision, len(self.network.messages)) != (self._revision, self._sent):
                await self._end_step(None)
            await self._catch_up()

    async def restart(self, down_for):
        await self.look_if_stale()
        await self.daemon.kill()
        self.clock.time += down_for
        self.up_since = self.now
        self.hinder(5)  # for the leases to end
        await self.daemon.start()
        if self.network.has_broker:
            await self.daemon.call_roll({name: one.announcement for name, one in self.gateways.items()})
        await self.did("restart", down_for=down_for)

    async def step_clock(self, seconds):
        await self._catch_up()
        self._set_back += max(-seconds, 0)
        await self.clock.step(seconds)
        self.up_since = self.now if seconds > 0 else self.up_since
        await self.did("step clock")

    async def _catch_up(self):
        """All that is due, with a look after each."""
        while self.receipts or self.network.has_news or (self._agenda and self._agenda[0][0] <= self.now):
            if not (self.receipts or self.network.has_news):
                await heapq.heappop(self._agenda)[2]()
                continue
            receipts, has_news = self.receipts, self.network.has_news
            self.receipts, self.network.has_news = [], False
            await self.daemon.hub.engine.run(partial(take_receipts, receipts=receipts))
            await _rest()
            if has_news or len(self.network.messages) > self._sent:
                await self._end_step(None)
            self._revision = self.daemon.revision

    async def look_if_stale(self):
        if self._seen != self.daemon.revision:
            await self._end_step(None)

    async def _end_step(self, event):
        await _rest()
        about = event and event.incident
        incidents = [one for one in self.incidents.values() if one.active or one is about or one.before is not one.view]
        views, self.site_alarms = await self.daemon.boards([incident.id for incident in incidents])
        for incident, view in zip(incidents, views, strict=True):
            incident.before, incident.view = incident.view or view, view
            incident.has_status_calls |= bool(view.status_calls)
            if not incident.active and incident is not about:  # it is read again only when somebody acts on it
                incident.before = view
        sent, self._sent = self.network.messages[self._sent :], len(self.network.messages)
        self._revision = self._seen = self.daemon.revision
        self.look(event, sent)
        self.step += 1
