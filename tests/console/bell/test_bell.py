import asyncio
import io
import json
import sys
from contextlib import asynccontextmanager

import pytest
from typer.testing import CliRunner

from adapters.speech.speaker import Speaker, SpeechFailed
from channels.gateways.publications import timestamp
from config.refusals import Invalid
from console.bell import announcer as announcing
from console.bell import relay as relaying
from console.bell.announcer import Announcer
from console.bell.cues import read_cue, tune_of, words_of
from console.bell.memory import Memory
from console.bell.outputs import Player
from console.bell.playlist import Playlist
from console.bell.relay import Relay
from console.bell.ringer import Ringer
from console.bell.timekeeping import Timekeeper
from console.bell.troubles import Troubles
from console.bell.tunes import Tune, record
from console.cli.gateway import app
from tests.peers.bell import listen_to
from tests.peers.loopback import require_program, run_in_own_loop, until

NOW = 1_800_000_000


def cue(kind="ring", role="", drill=False, sent=0, **more):
    times = {"sent_at": timestamp(NOW + sent), "expires_at": timestamp(NOW + sent + 60)}
    return read_cue(json.dumps({"kind": kind, "incident": "a", **times, **more}).encode(), role, drill)


class Desk:
    """A playlist on clocks that the test moves."""

    def __init__(self, folder):
        self.passed, self.clock_error, self.acknowledged = 0, 0, []
        self.timekeeper = Timekeeper(lambda: NOW + self.passed + self.clock_error, lambda: self.passed)
        self.playlist = Playlist(Memory(folder / "ids.json", Troubles()), self.timekeeper)

    def add(self, *cues, waited=False):
        for one in cues:
            self.playlist.add(one, waited, lambda one=one: self.acknowledged.append(one.id))

    def played(self):
        played = []
        while cues := self.playlist.next():
            played.append(" ".join(["drill"] * cues[0].drill + [tune_of(cues), *(one.role for one in cues)]).strip())
            self.playlist.finish(cues, "Played")
        return played


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def test_every_tune_sounds_different():
    assert len({listen_to(io.BytesIO(record(tune, False, None).wav))[0].pitches for tune in Tune}) == len(Tune)


def test_two_roles_share_an_announcement_and_each_hears_its_own_order(desk):
    desk.add(*(cue("callout", role, order="go", spoken="Go.") for role in ("boat", "divers")))
    desk.add(cue("callout", "police", order="stand-by", spoken="Wait.", role_label="Police"))
    assert words_of(desk.playlist.next()) == "boat, divers. Go.\nPolice. Wait."
    assert desk.played() == ["callout boat divers police"]


def test_only_an_order_to_go_sounds_the_alarm(desk):
    desk.add(cue("callout", "boat", order="stand-by"), cue("update", "boat", order="go"))
    assert desk.played() == ["notice boat", "notice boat"]


def test_a_stand_down_voids_only_its_own_call_out(desk):
    desk.add(cue("callout", "boat"), cue("callout", "divers"), cue("callout", "boat", incident="b"))
    desk.add(cue("stand_down", "boat"))
    assert desk.played() == ["callout divers", "callout boat", "stand-down boat"]


def test_live_goes_before_drill_and_is_acknowledged_in_order_once_played(desk):
    desk.add(cue("callout", "boat", drill=True, id="1"), cue(id="2"), cue("callout", "boat", id="3"))
    assert desk.acknowledged == []
    assert desk.played() == ["callout boat", "ring", "drill callout boat"]
    assert desk.acknowledged == ["1", "2", "3"]


@pytest.mark.parametrize(
    "words", [{"spoken": "ÆFING.\nFundur.\nÆFING."}, {"text": "ÆFING Fundur ÆFING"}, {"title": "Fundur"}]
)
def test_a_drill_is_marked_once_at_each_end(words):
    assert words_of([cue(drill=True, language="is", **words)]) == "ÆFING.\nFundur.\nÆFING."


def test_an_alert_without_spoken_words_is_worded_from_its_fields():
    alert = cue("callout", "boat", order="stand-by", go_to="Pier 2", text="Fire")
    assert words_of([alert]) == "boat. Call-out. STAND BY. Be ready to go. Wait at: Pier 2. Fire"


@pytest.mark.parametrize("payload", [b"", b"[]", b'{"kind": "callout"}', b'{"kind": "ring", "text": "\xff"}'])
def test_what_cannot_be_read_is_refused(payload):
    with pytest.raises(ValueError, match=r"\w"):
        read_cue(payload, "", False)


def test_repeats_are_dropped_after_a_restart_too(desk, tmp_path):
    desk.add(cue(id="1"), cue(id="1"))
    assert desk.played() == ["ring"]
    (later := Desk(tmp_path)).add(cue(id="1"))
    assert (later.played(), later.acknowledged) == ([], ["1"])


def test_a_damaged_memory_silences_nothing(tmp_path):
    (tmp_path / "ids.json").write_bytes(b'["\xff\0')
    (desk := Desk(tmp_path)).add(cue())
    assert desk.played() == ["ring"]


@pytest.mark.parametrize(("error", "word"), [(86400, "ahead"), (-NOW, "behind")])
def test_a_wrong_clock_is_reported_and_expiry_goes_by_tocsins(desk, error, word):
    desk.clock_error = error
    desk.add(cue())
    assert desk.played() == ["ring"]
    assert word in desk.timekeeper.trouble
    desk.add(cue())
    desk.passed, desk.clock_error = 61, 0
    assert (desk.played(), desk.timekeeper.trouble) == ([], None)


def test_a_message_dropped_by_an_unproven_clock_is_reported(desk):
    desk.clock_error = 86400
    desk.add(cue(), waited=True)
    assert desk.played() == []
    assert "clock" in desk.timekeeper.trouble


class Mute(Speaker):
    async def sound(self, text, language):
        raise SpeechFailed("espeak-ng cannot be run")

    async def probe(self, languages):
        return "espeak-ng cannot be run"


class EndlessOutput:
    def __init__(self):
        self.started = []

    async def play(self, recording, name):
        self.started.append((name, len(listen_to(io.BytesIO(recording.wav)))))
        await asyncio.Event().wait()

    async def check(self):
        return None


def relay_at(file, troubles, on="true", seconds=30):
    commands = (["sh", "-c", f'echo {word} >> "$0"; {then}', str(file)] for word, then in (("on", on), ("off", "")))
    file.touch()
    return Relay(*commands, {Tune.RING, Tune.CALLOUT}, seconds, troubles)


@asynccontextmanager
async def ringing(desk, announcer):
    task = asyncio.create_task(Ringer(desk.playlist, announcer, several_roles=False).run())
    yield
    task.cancel()
    await asyncio.wait([task])


async def test_without_speech_a_live_alert_cuts_a_drill_short_and_its_stand_down_cuts_it(desk, tmp_path):
    output, troubles, switched = EndlessOutput(), Troubles(), tmp_path / "relay"
    async with ringing(desk, Announcer(Mute(None), output, relay_at(switched, troubles), troubles)):
        for count, one in enumerate((cue(drill=True), cue("callout", "boat"), cue("stand_down", "boat")), 1):
            desk.add(one)
            await until(lambda count=count: len(output.started) == count)
    assert output.started == [("drill-ring", 4), ("callout", 2), ("stand-down", 2)]
    assert switched.read_text().split() == ["off", "on", "off", "off"]
    assert "espeak-ng" in troubles.summary
    assert troubles.spared == ["bell"]
    troubles.report("sound", "No sound")
    assert troubles.spared == []


@pytest.mark.parametrize(("on", "trouble"), [("true", None), ("exit 3", "status 3"), ("sleep 60", "more than")])
async def test_the_relay_goes_off_in_time_whatever_happens(tmp_path, monkeypatch, on, trouble):
    monkeypatch.setattr(relaying, "COMMAND_SECONDS", 0.5)
    troubles, switched = Troubles(), tmp_path / "relay"
    async with relay_at(switched, troubles, on, seconds=0.01).switched_on():
        await until(lambda: switched.read_text().split()[:2] == ["on", "off"])
    assert trouble in troubles.summary if trouble else troubles.summary is None


async def test_a_missing_sound_card_is_found_before_it_is_needed_and_cleared(tmp_path, monkeypatch):
    monkeypatch.setattr(announcing, "BETWEEN_TRIES", 0)
    player = Player(["sh", "-c", '[ -e "$0" ] || { echo no soundcards found >&2; exit 1; }', str(tmp_path / "card")])
    announcer = Announcer(Mute(None), player, None, Troubles())
    await announcer.check()
    assert announcer.troubles.all[0] == "No sound: sh ended with status 1: no soundcards found"
    assert not await announcer.announce([cue()])
    (tmp_path / "card").touch()
    assert await announcer.announce([cue()])
    assert "sound" not in announcer.troubles


@pytest.fixture
def command(monkeypatch):
    monkeypatch.setattr("console.cli.gateway.configure_logs", lambda level: None)
    monkeypatch.setattr(announcing, "BETWEEN_TRIES", 0)
    monkeypatch.setattr("asyncio.run", run_in_own_loop)
    monkeypatch.setitem(sys.modules, "samplerate", None)  # as without the sip extra
    return lambda *words: CliRunner().invoke(app, ["bell", *map(str, words)])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((), "broker's address"),
        (("mqtt://bell:s3cret@127.0.0.1",), "no login"),
        (("http://127.0.0.1",), "mqtts://"),
        (("127.0.0.1", "--ca-file", "ca.pem"), "need TLS"),
        (("mqtts://127.0.0.1", "--ca-file", "missing.pem"), "missing.pem"),
        (("127.0.0.1", "--prefix", "a/#"), "prefix"),
        (("127.0.0.1", "--role", "#"), "--role"),
        (("127.0.0.1", "--relay-on", "true"), "both"),
        (("127.0.0.1", "--player", "sox | aplay"), "shell"),
    ],
)
def test_bad_options_are_refused_with_the_cause(command, words, cause):
    refusal = command(*words).exception
    assert isinstance(refusal, Invalid)
    assert cause in str(refusal)
    assert "s3cret" not in str(refusal)


def test_the_installers_test_rings_once_or_says_why_not(command, tmp_path):
    require_program("espeak-ng")
    assert command("--test", "--player", f"tee {tmp_path}/played.wav").exit_code == 0
    assert [part.is_speech for part in listen_to(tmp_path / "played.wav")] == [False, True, False]
    failed = command("--test", "--player", tmp_path / "aplay")
    assert (failed.exit_code, "aplay cannot be run" in failed.output) == (1, True)
