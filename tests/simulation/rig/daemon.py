"""The real engine, lanes and timekeeper, with the API's own functions in front and no HTTP between."""

import asyncio
import json
from contextlib import AsyncExitStack
from functools import cache, partial
from types import SimpleNamespace

from adapters.cap.reading import read_document
from channels.plan_checks import check_wording
from channels.provider import Incoming
from channels.replies.keywords import CUSTOMARY_KEYWORDS
from config.refusals import Conflict, Refusal
from console.api.incidents import activations, answers, changes, rhythm, staffing, units
from console.api.roster import absences, duty
from console.api.site import alarms
from console.pages.personal import responder
from console.views.incident import incident_view
from console.views.open_alarms import site_alarms
from console.views.responder import own_page
from console.web.requester import Requester
from console.wiring.hub import Hub
from dispatcher.commands.agency_alerts import receive_alerts
from dispatcher.commands.gateway_presence import keep_watch
from dispatcher.commands.gateway_reports import receive_report
from dispatcher.commands.phone_calls import press_key, ring_back
from dispatcher.commands.roster_edits import change_people, edit_roster
from dispatcher.delivery.dispatcher import Dispatcher
from dispatcher.delivery.inbound import Inbound
from dispatcher.engine.transactions import Engine
from dispatcher.store.plans import store_plan
from policies.exchange.notice import AnswerNumbers
from policies.plan.reading import read_plan
from rosters.difference import Difference
from rosters.person import Membership, Person
from rosters.scope import Scope
from tests.simulation.rig.store import MemoryDatabase

SETTINGS = SimpleNamespace(public_url="http://127.0.0.1:8112", region=None)
OWN_NUMBER = "+46701740600"

# Each request's function, and the model of its body.
REQUESTS = {
    "activate": (activations.activate, activations.Activation),
    "change": (changes.change_incident, changes.Change),
    "stand down": (changes.stand_down, changes.StandDown),
    "answer": (answers.answer_for_someone, answers.GivenAnswer),
    "check out": (answers.check_out, answers.CheckOut),
    "confirm relay": (answers.confirm_relay, None),
    "acknowledge": (answers.acknowledge_alarm, None),
    "acknowledge for the site": (alarms.acknowledge_by_key, None),
    "accept eta": (answers.accept_eta, answers.LateArrival),
    "call again": (staffing.call_again, None),
    "add role": (staffing.add_role, staffing.AddedRole),
    "add person": (staffing.add_person, staffing.AddedPerson),
    "release": (staffing.release, staffing.Release),
    "hand over": (staffing.hand_over, staffing.Handover),
    "message": (staffing.message_roles, staffing.RoleMessage),
    "change channel": (rhythm.change_channel, rhythm.ChannelChange),
    "unit status": (units.enter_unit_status, units.UnitStatusEntry),
    "override": (duty.add_override, duty.NewOverride),
    "absence": (absences.set_absence, absences.NewAbsence),
}


class _Requester(Requester):
    """A caller who is let in, and gets the view itself instead of its JSON."""

    def __init__(self, hub):
        self.hub, self.translate, self.scope = hub, str, Scope()

    async def do(self, command, status=200):
        return await self.hub.engine.run(command, "operator")


@cache
def _parsed(source):
    return read_plan(source, check_wording)


def _listed(one):
    roles = tuple(Membership(*held) for held in one.tiers.items())
    return Person(one.id, one.name, roles, one.phone, one.email, issi=one.radio, pager=one.pager, push=one.push)


class Daemon:
    def __init__(self, clock, providers):
        self.hub = None
        self._clock, self._providers = clock, providers
        self._database, self._stack = MemoryDatabase(), AsyncExitStack()

    async def start(self):
        engine = Engine(self._database, self._clock, {provider.channel for provider in self._providers})
        engine.state.answer_numbers = AnswerNumbers(OWN_NUMBER, OWN_NUMBER)
        dispatcher = Dispatcher(engine, self._providers, SETTINGS.public_url)
        dispatcher.drain_patience, dispatcher.timekeeper.patrol_every = 0, 3600
        self.hub = Hub(SETTINGS, engine)
        await self._stack.enter_async_context(dispatcher.running())
        if any(provider.channel == "mqtt" for provider in self._providers):
            self._stack.callback(asyncio.create_task(keep_watch(engine)).cancel)

    async def kill(self):
        """Stop without recording the sends in flight."""
        await self._stack.aclose()

    @property
    def revision(self):
        return self.hub.engine.revision

    async def request(self, name, *path, **body):
        """What the API answers, or None if it refuses."""
        function, model = REQUESTS[name]
        try:
            return await function(_Requester(self.hub), *path, *([model(**body)] if model else []))
        except Refusal:
            return None

    async def boards(self, incident_ids):
        """These incidents, and the site's own alarms."""

        async def command(work):
            views = [incident_view(await work.incident(key), work.moment, str) for key in incident_ids]
            return views, site_alarms(work, str)

        return await self.hub.engine.run(command)

    async def load_plan(self, plan):
        source = json.dumps(plan)
        await self.hub.engine.run(lambda work: store_plan(work.tx, _parsed(source), source, work.now, "admin"))

    async def load_roster(self, people, *, from_outside=False):
        """From outside is how the command line does it: the daemon finds out at its next patrol."""
        edit = partial(Difference, after=list(map(_listed, people)), cause="Import")
        if from_outside:
            async with self._database.writing() as tx:
                await change_people(tx, "admin", self._clock.now(), edit, confirmed=True)
            await self.hub.engine.ping()
        else:
            await self.hub.engine.run(partial(edit_roster, edit=edit, confirmed=True))

    def _port(self, provider):
        return Inbound(self.hub.engine, provider, SETTINGS.region, CUSTOMARY_KEYWORDS)

    async def take_text(self, text_id, sender, text, sent_at, channel="sms"):
        await self._port(channel).text(Incoming(text_id, sender, text, sent_at), channel)

    async def take_status(self, status_id, radio, code, meaning):
        await self._port("radio").status(Incoming(status_id, radio, code), "radio", meaning)

    async def open_page(self, link):
        return await self.hub.engine.run(partial(own_page, link))

    async def post_page(self, link, page, answer, minutes):
        """Whether the page says that it was saved."""
        form = page.question._asdict() | {"answer": answer, "eta_minutes": str(minutes or "")}
        try:
            return "saved" in await self.hub.engine.run(partial(responder._act, link, form))
        except Conflict:
            return False

    async def take_key(self, attempt, press_id, digit):
        return await self.hub.engine.run(partial(press_key, attempt=attempt, press_id=press_id, digits=digit))

    async def take_call(self, phone):
        return await self.hub.engine.run(partial(ring_back, caller=phone))

    async def take_report(self, topic, report):
        await self.hub.engine.run(partial(receive_report, topic=topic, payload=json.dumps(report).encode()))

    async def take_announcement(self, name, announcement, hearing="live"):
        payload = json.dumps(announcement).encode() if announcement else b""
        await self._port("broker").announcement(name, payload, hearing)

    async def call_roll(self, retained):
        await self._port("broker").roll_call()
        for name, announcement in retained.items():
            await self.take_announcement(name, announcement, "stored")

    async def take_warning(self, xml):
        return await self.hub.engine.run(partial(receive_alerts, documents=[read_document(xml.encode())]))
