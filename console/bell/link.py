"""The bell's connection: it listens, says that it is there, and reconnects for ever."""

import asyncio
import json
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import aiomqtt
import structlog

from adapters.mqtt.publisher import Publisher
from adapters.mqtt.session import Session, acknowledge
from console.bell.broker import Broker
from console.bell.cues import read_cue
from console.bell.playlist import Playlist
from console.bell.troubles import Troubles
from policies.exchange.outcomes import Accepted

log = structlog.get_logger(__name__)

FIRST_RETRY, LONGEST_RETRY = 0.1, 5.0  # seconds, like the rest
BACKLOG_SECONDS = 5.0  # what comes this soon after connecting may have waited at the broker
PRESENCE_RETRY = 30.0
FAREWELL_WAIT = 1.0


@dataclass(frozen=True)
class Post:
    """Who this bell is, and what it listens for."""

    name: str
    label: str | None = None
    roles: Sequence[str] = ()
    drills: bool = False

    def topics(self, prefix: str) -> dict[str, tuple[str, bool]]:
        """Each with its role, and whether it is a drill's."""
        roles = {"bell": "", "bell/cancelled": ""} | {f"alerts/{role}": role for role in self.roles}
        return {
            f"{prefix}/{'drill/' * drill}{topic}": (role, drill)
            for drill in ((False, True) if self.drills else (False,))
            for topic, role in roles.items()
        }

    def presence(self, online: bool, trouble: str | None = None, spared: Sequence[str] = ()) -> bytes:
        kinds = ["bell", "alerts"] if self.roles else ["bell"]
        facts = {"online": online, "kinds": kinds, "roles": list(self.roles), "drills": self.drills}
        facts |= {"trouble": trouble, "still_serves": [kind for kind in kinds if kind in spared]}
        return json.dumps(facts | ({"label": self.label} if self.label else {})).encode()


class Link:
    def __init__(self, broker: Broker, post: Post, playlist: Playlist, troubles: Troubles) -> None:
        self._broker = broker
        self._post = post
        self._playlist = playlist
        self._troubles = troubles
        self._topics = post.topics(broker.prefix)
        self._presence_topic = f"{broker.prefix}/gateways/{post.name}"
        self._status_topic = f"{broker.prefix}/status"
        will = aiomqtt.Will(self._presence_topic, post.presence(online=False), qos=1, retain=True)
        self._session = Session(broker, self._presence_topic, will)
        self._client: aiomqtt.Client | None = None

    async def run(self) -> None:
        delay, last_cause, task = FIRST_RETRY, "", asyncio.current_task()
        assert task
        while not task.cancelling():  # a failure while disconnecting hides the cancellation
            try:
                async with self._session.connection([*self._topics, self._status_topic]) as client:
                    delay, last_cause = FIRST_RETRY, ""
                    await self._listen(client)
            except Exception as error:  # whatever it was, keep reconnecting
                if str(error) != last_cause:
                    log.warning("No connection to the broker", cause=(last_cause := str(error)))
            await asyncio.sleep(delay)
            delay = min(delay * 2, LONGEST_RETRY)

    async def _listen(self, client: aiomqtt.Client) -> None:
        log.info("Listening", topics=list(self._topics))
        self._client, backlog_ends = client, time.monotonic() + BACKLOG_SECONDS
        reporting = asyncio.create_task(self._report_presence(client))
        try:
            async for message in client.messages:
                self._hear(client, message, may_have_waited=time.monotonic() < backlog_ends)
        finally:
            self._client = None
            reporting.cancel()
            with suppress(aiomqtt.MqttError):  # an orderly disconnection discards the will
                farewell = self._post.presence(online=False)
                await client.publish(self._presence_topic, farewell, qos=1, retain=True, timeout=FAREWELL_WAIT)

    def _hear(self, client: aiomqtt.Client, message: aiomqtt.Message, may_have_waited: bool) -> None:
        receipt, topic = partial(self._acknowledge, client, message), message.topic.value
        # A daemon that connects may doubt a stored presence. With MQTT 5 even its fresh status is marked as retained.
        if topic == self._status_topic:
            self._troubles.changed.set()
        # The session may still hold the subscriptions of a run with other options.
        if topic in self._topics and not message.retain:
            try:
                cue = read_cue(message.payload, *self._topics[topic])
            except ValueError as error:
                log.warning("Dropped a message that cannot be read", topic=topic, cause=str(error)[:200])
            else:
                if self._post.drills or not cue.drill:
                    self._playlist.add(cue, may_have_waited, receipt)
                    return
        self._playlist.pass_over(receipt)

    def _acknowledge(self, client: aiomqtt.Client, message: aiomqtt.Message) -> None:
        if client is self._client:  # otherwise the broker sends it again, and it is known by its id
            acknowledge(client, message)

    async def _report_presence(self, client: aiomqtt.Client) -> None:
        publisher = Publisher(client, self._broker.timeout_seconds)
        while True:
            self._troubles.changed.clear()
            presence = self._post.presence(online=True, trouble=self._troubles.summary, spared=self._troubles.spared)
            if isinstance(await publisher.publish(self._presence_topic, presence, retain=True), Accepted):
                await self._troubles.changed.wait()
            else:
                log.error("The broker did not take the bell's presence. Check its access list")
                await asyncio.sleep(PRESENCE_RETRY)
