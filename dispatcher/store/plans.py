"""Stored plans. A version never changes, so an incident can pin one."""

import hashlib
from collections.abc import Iterable

from msgspec import Struct
from sqlalchemy import bindparam, func, select

from config.refusals import Invalid, NotFound
from config.sentences import Sentence, sentence
from dispatcher.store.database import Transaction
from dispatcher.store.log_chain import SITE, audit
from dispatcher.store.schema import log, plans
from policies.plan.free_text import folded
from policies.plan.schema import Plan
from rosters.person import Person

UNLISTED = 0  # a version below every loaded one, so it is never the latest

_LATEST = select(plans.c.id, func.max(plans.c.version)).group_by(plans.c.id).order_by(plans.c.id)
_ONE = select(plans).where(plans.c.id == bindparam("id"), plans.c.version == bindparam("version"))


class StoredPlan(Struct, frozen=True):
    plan: Plan
    version: int
    loaded_at: float
    source: str


class Version(Struct, frozen=True):
    version: int
    loaded_at: float
    actor: str | None  # None if the audit log no longer has it


class Plans:
    """Reads plans, and parses each version once."""

    def __init__(self) -> None:
        self._parsed: dict[tuple[str, int], StoredPlan] = {}

    async def version(self, tx: Transaction, plan_id: str, version: int) -> StoredPlan:
        if (plan_id, version) not in self._parsed:
            (row,) = await tx.fetch(_ONE, {"id": plan_id, "version": version})
            plan = Plan.model_validate_json(row.data)
            self._parsed[plan_id, version] = StoredPlan(plan, version, row.loaded_at, row.source)
        return self._parsed[plan_id, version]

    async def home_of(self, tx: Transaction, person: Person) -> Plan | None:
        """Returns the first plan with one of the person's roles. Its time zone and language serve as theirs."""
        plans = [stored.plan for stored in await self.latest(tx)]
        return next((plan for held in person.roles for plan in plans if held.role in plan.roles), None)

    async def latest(self, tx: Transaction) -> list[StoredPlan]:
        return [await self.version(tx, plan_id, version) for plan_id, version in await tx.fetch(_LATEST)]

    async def present(self, tx: Transaction, plan_id: str) -> StoredPlan | None:
        return next((stored for stored in await self.latest(tx) if stored.plan.id == plan_id), None)

    async def existing(self, tx: Transaction, plan_id: str, version: int | None = None) -> StoredPlan:
        """The given version, or else the latest."""
        if (present := await self.present(tx, plan_id)) is None:
            raise _no_plan(plan_id)
        if version is not None and not 1 <= version <= present.version:
            raise NotFound(sentence("The plan {plan} has no version {version}", plan=plan_id, version=version))
        return await self.version(tx, plan_id, version or present.version)

    async def named(self, tx: Transaction, name: str) -> StoredPlan:
        """The latest version of the plan with this id or title, in any letter case."""
        loaded, wanted = await self.latest(tx), folded(name)
        found = [stored for stored in loaded if stored.plan.id == name]
        found = found or [stored for stored in loaded if folded(stored.plan.id) == wanted]
        found = found or [stored for stored in loaded if folded(stored.plan.title) == wanted]
        if not loaded:
            raise Invalid(
                "plan", sentence("Unknown plan {name}. An administrator must add a plan first", name=repr(name[:80]))
            )
        if len(found) != 1:
            raise Invalid(
                "plan", sentence("Unknown plan {name}", name=repr(name[:80])), (stored.plan.id for stored in loaded)
            )
        return found[0]


async def store_plan(tx: Transaction, plan: Plan, source: str, now: float, actor: str) -> int:
    """Store a new version, and return its number."""
    ((latest,),) = await tx.fetch(select(func.max(plans.c.version)).where(plans.c.id == plan.id))
    version: int = (latest or 0) + 1
    await tx.put(plans, [(plan.id, version, now, source, plan.model_dump_json())], replace=False)
    digest = hashlib.sha256(source.encode()).hexdigest()
    await audit(tx, now, actor, "plan", _loaded(plan.id, version, digest))
    return version


async def versions_of(tx: Transaction, plan_id: str) -> list[Version]:
    """Newest first. The audit log says who loaded each."""
    if plan_id not in [known for known, _ in await tx.fetch(_LATEST)]:
        raise _no_plan(plan_id)
    rows = await tx.fetch(
        select(plans.c.version, plans.c.loaded_at).where(plans.c.id == plan_id, plans.c.version != UNLISTED)
    )
    entries = await tx.fetch(select(log.c.text, log.c.actor).where(log.c.incident_id == SITE, log.c.kind == "plan"))
    actors = {text.partition(" (")[0]: actor for text, actor in entries}
    found = [
        Version(number, at, actors.get(str(_loaded(plan_id, number, "")).partition(" (")[0])) for number, at in rows
    ]
    return sorted(found, key=lambda one: -one.version)


def _loaded(plan_id: str, version: int, digest: str) -> Sentence:
    return sentence(
        "Loaded {plan} as version {version} (SHA-256 {digest})", plan=plan_id, version=version, digest=digest
    )


def _no_plan(plan_id: str) -> NotFound:
    return NotFound(sentence("There is no plan {plan}", plan=repr(plan_id[:80])))


def role_labels(loaded: Iterable[StoredPlan]) -> dict[str, set[str]]:
    """Every role that a roster may name. Plans share a role by giving it the same id."""
    labels: dict[str, set[str]] = {}
    for stored in loaded:
        for key, role in stored.plan.roles.items():
            labels.setdefault(key, set()).add(role.label)
    return labels


async def store_unlisted(tx: Transaction, parsed: Plans, plan: Plan, now: float) -> StoredPlan:
    """Stores a stand-in for a loaded plan, unless it has one. Only an incident that pins its version uses it."""
    if not await tx.fetch(_ONE, {"id": plan.id, "version": UNLISTED}):
        await tx.put(plans, [(plan.id, UNLISTED, now, "", plan.model_dump_json())], replace=False)
    return await parsed.version(tx, plan.id, UNLISTED)
