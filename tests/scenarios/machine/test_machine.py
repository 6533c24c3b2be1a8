"""Whatever operators, responders, providers and the power supply do, in any order, the promises hold.

For a wider search: MACHINE_SEED=7 MACHINE_RUNS=100 pytest tests/scenarios/machine/test_machine.py
"""

import asyncio
import os
from functools import partial, wraps
from tempfile import TemporaryDirectory

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule, run_state_machine_as_test

from channels.provider import Incoming
from dispatcher.texts import receive_text
from policies.outcomes import Receipt
from tests.scenarios.machine.cast import AXES, LINES, PEOPLE, PHONES, RELAYED, ROLES, ROSTER
from tests.scenarios.machine.oracle import Oracle, called
from tests.scenarios.machine.witness import FAULTS, Witness
from tests.site.site import PLAN, Site

SMS_ANSWERS = {"1": "coming", "1 30 min": "coming", "2": "declined", "3": "limited", "purple": None}

people, roles, picks = st.sampled_from(PEOPLE), st.sampled_from(ROLES), st.integers(0, 11)
axes = {axis: st.sampled_from(options) for axis, options in AXES.items()}
situations = st.fixed_dictionaries(axes)
faults = st.tuples(st.sampled_from(sorted(set().union(*LINES.values()))), st.sampled_from(list(FAULTS)))


def move(action):
    """Runs an action on the machine's loop, and then lets every incident's oracle look."""

    @wraps(action)
    def moved(self, **arguments):
        self.carrier.move += 1
        self.sound = False
        self.loop.run(action(self, **arguments))
        self.loop.run(self.observe())
        self.sound = True

    return moved


class CallOuts(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.loop, self.folder = asyncio.Runner(), TemporaryDirectory()
        self.site, self.oracles, self.sound = None, [], False

    @initialize(
        rate=st.sampled_from([0, 0.1]),
        receipts=st.booleans(),
        trouble=st.lists(faults, min_size=4, unique=True),
        first=situations,
    )
    def open_site(self, rate, receipts, trouble, first):
        sandbox = {"segments_per_second": rate, "calls_per_second": rate}
        self.site = Site(f"sqlite:///{self.folder.name}/tocsin.db", sandbox=sandbox)
        self.carrier = self.site.carrier = Witness(self.site.clock)
        self.carrier.receipts = receipts
        self.loop.run(self.site.start())
        self.loop.run(self.site.load(PLAN, ROSTER))
        self.spoil(trouble=trouble)
        self.activate(situation=first, drill=False)

    def teardown(self):
        with self.folder, self.loop:
            try:
                if self.sound:
                    self.calm_down()
            finally:
                if self.site:
                    self.loop.run(self.site.kill())

    @property
    def active(self):
        return [oracle for oracle in self.oracles if not oracle.stood_down]

    def incident(self, pick):
        """Mostly an active one, but requests about a finished one must be refused."""
        among = self.active if pick < 11 and self.active else self.oracles
        return among[pick % len(among)]

    async def read(self, oracle):
        return await self.site.read(oracle.view)

    async def observe(self):
        for oracle in self.oracles:
            oracle.observe(await self.read(oracle), self.carrier.about(oracle.id), self.carrier.move)
            if not self.site.settings.sandbox.calls_per_second:
                oracle.a_refused_sms_is_followed_by_a_call(self.carrier.about(oracle.id))

    async def post(self, oracle, path, body):
        """The incident afterwards, or None if the request was refused, which must change nothing."""
        attempts = len(self.carrier.attempts)
        headers = {"Authorization": f"Bearer {self.site.tokens['admin']}"}
        response = await self.site.http.post(f"/api/v1/incidents/{oracle.id}/{path}", json=body, headers=headers)
        await self.site.settle()
        if response.is_success:
            assert not oracle.stood_down
            return response.json()
        assert response.status_code in (404, 409, 422), response.text
        assert (await self.read(oracle), len(self.carrier.attempts)) == (oracle.view, attempts)
        return None

    @precondition(lambda self: len(self.active) < 2)
    @rule(situation=situations, drill=st.booleans())
    @move
    async def activate(self, situation, drill):
        view = await self.site.activate(**situation, drill=drill)
        self.oracles.append(Oracle(view, situation, self.site.clock.now()))

    @rule(
        pick=picks,
        changed=st.fixed_dictionaries(
            {"stage": axes["stage"]}, optional={axis: values for axis, values in axes.items() if axis != "stage"}
        ),
    )
    @move
    async def change(self, pick, changed):
        oracle = self.incident(pick)
        after = await self.post(oracle, "changes", changed)
        assert bool(after) != oracle.stood_down
        if after:
            oracle.change(changed, after, self.site.clock.now())

    @rule(pick=picks, person=people, text=st.sampled_from(list(SMS_ANSWERS)))
    @move
    async def reply(self, pick, person, text):
        oracle, phone = self.incident(pick), PHONES[person] or "+46701740699"
        incoming = Incoming(f"text {self.carrier.move}", phone, f"{oracle.view['ref']} {text}")
        await self.site.run(partial(receive_text, provider="sandbox", incoming=incoming))
        before, after = called(oracle.view), called(await self.read(oracle))
        meant = None if oracle.stood_down else SMS_ANSWERS[text]
        senders = {key for key in before if PHONES[key] == phone and meant}
        changed = {key for key in before if before[key]["answer"] != after[key]["answer"]}
        assert changed <= senders
        assert len(changed) <= 1
        assert not senders or meant in {after[key]["answer"] for key in senders}

    @rule(
        pick=picks,
        who=st.lists(people, min_size=2, max_size=6, unique=True),
        answer=st.sampled_from(["coming", "declined", "arrived", "coming", "limited"]),
        eta=st.sampled_from([None, 5, 30]),
    )
    @move
    async def answer_for(self, pick, who, answer, eta):
        oracle = self.incident(pick)
        for person in who:
            if await self.post(oracle, "answers", {"person": person, "answer": answer, "eta_minutes": eta}):
                await self.observe()
                assert called(oracle.view)[person]["state"] == answer
            else:
                assert oracle.stood_down or person not in called(oracle.view)

    @rule(pick=picks, order=st.permutations(PEOPLE), drop_out=people)
    @move
    async def all_come_and_one_drops_out(self, pick, order, drop_out):
        """Crowded roles are where people must be moved between posts."""
        oracle = self.incident(pick)
        for person, answer in [*((person, "coming") for person in order), (drop_out, "declined")]:
            if await self.post(oracle, "answers", {"person": person, "answer": answer}):
                await self.observe()

    @rule(pick=picks, person=people)
    @move
    async def release_person(self, pick, person):
        oracle = self.incident(pick)
        if await self.post(oracle, "releases", {"person": person}):
            oracle.sent_home |= {(person, role) for role in called(oracle.view)[person]["roles"]}

    @rule(pick=picks, role=roles)
    @move
    async def release_role(self, pick, role):
        oracle = self.incident(pick)
        if await self.post(oracle, "releases", {"role": role}):
            del oracle.needs[role]

    @rule(pick=picks, role=roles, need=st.sampled_from([None, 1, 2, 3]))
    @move
    async def add_role(self, pick, role, need):
        oracle = self.incident(pick)
        if await self.post(oracle, "roles", {"role": role, "need": need}):
            oracle.call({role}, self.site.clock.now())
            oracle.needs[role] = need or oracle.needs[role]

    @rule(pick=picks, person=people, role=picks)
    @move
    async def add_person(self, pick, person, role):
        oracle = self.incident(pick)
        wanted = sorted(oracle.needs) or ROLES
        role = wanted[role % len(wanted)]
        if after := await self.post(oracle, "people", {"person": person, "role": role}):
            assert role in called(after)[person]["roles"]

    @rule(pick=picks, holder=people, successor=people)
    @move
    async def hand_over(self, pick, holder, successor):
        oracle = self.incident(pick)
        role = called(oracle.view).get(holder, {"roles": ROLES})["roles"][0]
        if after := await self.post(oracle, "handovers", {"role": role, "from": holder, "to": successor}):
            oracle.sent_home.add((holder, role))
            assert called(after)[successor]["state"] in ("coming", "arrived")

    @rule(pick=picks)
    @move
    async def confirm_relay(self, pick):
        oracle = self.incident(pick)
        if await self.post(oracle, f"relays/{RELAYED}", {}):
            oracle.relayed = True

    @precondition(lambda self: self.carrier.move > 8 * len(self.oracles))  # or few incidents would grow old
    @rule(pick=picks)
    @move
    async def stand_down(self, pick):
        oracle = self.incident(pick)
        assert bool(await self.post(oracle, "stand-down", {})) != oracle.stood_down
        oracle.stood_down = True

    @rule(trouble=st.lists(faults, min_size=1, max_size=4))
    def spoil(self, trouble):
        for line, fault in trouble:
            outcomes, taken = FAULTS[fault]
            self.carrier.spoil(*line, *outcomes, taken=taken)

    @precondition(lambda self: not self.carrier.receipts)
    @rule(pick=picks, worth_retrying=st.booleans())
    @move
    async def report_undelivered(self, pick, worth_retrying):
        taken = [one for one in self.carrier.attempts.values() if one.arrived is not None and one.line[0] != "email"]
        if taken:
            lost = taken[-1 - pick % len(taken)]
            lost.arrived, lost.spoilt = None, True
            receipt = Receipt(lost.outgoing.attempt, "failed", lost.provider_id, "Undelivered", worth_retrying)
            await self.site.hub.take_receipt(receipt)
            await self.site.settle()

    @rule(seconds=st.sampled_from([1, 5, 15, 60, 130, 250]))
    @move
    async def pass_time(self, seconds):
        # A stalled send renews its lease every second, so it is cut short as a provider's time limit would.
        await self.site.clock.advance(min(seconds, 5))
        for _ in range(5, seconds, 30):
            self.carrier.unstall()
            await self.site.clock.advance(min(seconds, 30))

    @rule(down_for=st.sampled_from([0, 10, 400]))
    @move
    async def kill_and_restart(self, down_for):
        await self.site.restart()
        assert [await self.read(oracle) for oracle in self.oracles] == [oracle.view for oracle in self.oracles]
        if down_for:
            await self.site.restart(down_for)

    def calm_down(self):
        self.mend()
        for oracle in self.oracles:
            oracle.conclude(self.carrier.about(oracle.id))
        for _ in self.active:
            self.stand_down(pick=0)
        self.mend()
        for oracle in self.oracles:
            oracle.conclude(self.carrier.about(oracle.id))

    @move
    async def mend(self):
        self.carrier.mend()
        await self.site.clock.advance(minutes=30)


def test_the_promises_hold_whatever_happens():
    budget = settings(
        max_examples=int(os.environ.get("MACHINE_RUNS", "20")),
        stateful_step_count=30,
        deadline=None,
        database=None,
        phases=[Phase.generate],  # shrinking replays whole sites, for minutes
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(int(os.environ.get("MACHINE_SEED", "0")))(CallOuts), settings=budget)
