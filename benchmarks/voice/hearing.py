# mypy: allow-untyped-calls
"""Eight call-outs in English are heard to their end and transcribed. Each fact is then looked for."""

import asyncio
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adapters.speech.wav import Sound
from benchmarks.voice.handset import RATE, Handset
from benchmarks.voice.rig import HERE, calling
from config.languages import pack_of
from tests.peers.loopback import until


class Callout(NamedTuple):
    event: str
    time: str
    phone: str
    frequency: str
    channel: str
    position: tuple[float, float]

    @property
    def text(self) -> str:
        return f"{self.event} at {self.time}. Call {self.phone}, or listen on {self.frequency} MHz."


CALLOUTS = (
    Callout("Fire in the engine room", "14:05", "555 0142", "156.800", "16", (64.1525, -21.8507)),
    Callout("Person in the water", "07:30", "+447700900461", "121.5", "67", (57.0413, 1.9268)),
    Callout("Fishing boat taking on water", "23:15", "555 0187", "123.100", "12", (-6.1049, 106.8863)),
    Callout("Gas leak at the terminal", "16:50", "+46701740635", "156.375", "72", (59.3371, 18.0902)),
    Callout("Two climbers are missing", "09:13", "07700 900528", "118.3", "60", (61.6364, 8.3125)),
    Callout("Oil on the beach", "18:40", "555 0119", "161.975", "14", (66.0748, -23.1259)),
    Callout("Bus left the road", "11:17", "+447700900793", "243.0", "8", (63.4186, -19.0064)),
    Callout("Power failure at the hospital", "20:00", "555 0163", "156.3", "73", (-8.7467, 115.2091)),
)
_WORDS = "zero one two three four five six seven eight nine"
_AS_SIGNS = {word: str(digit) for digit, word in enumerate(_WORDS.split())} | {"decimal": "", "point": ""}


def facts_of(callout: Callout, ref: str) -> dict[str, list[str]]:
    """For each fact, the ways in which a listener may rightly write it."""
    north, east = callout.position
    return {
        "event": [callout.event],
        "time": [callout.time.lstrip("0")],
        "phone number": [callout.phone],
        "frequency": [callout.frequency],
        "channel": [f"VHF {callout.channel}"],
        "latitude": [f"{north} degrees {'north' if north > 0 else 'south'}"],
        "longitude": [f"{east} degrees {'east' if east > 0 else 'west'}"],
        "ref": [f"reference {ref}", pack_of("en").spelling_alphabet[ord(ref[0]) - ord("A")] + ref[1:]],
        "keys": ["press 1 if you are coming 2 if you cannot come"],
    }


def plain(text: str) -> str:
    """Letters and digits only, since a transcript's spaces and punctuation are guesses."""
    words = re.findall("[a-z]+|[0-9]", text.lower().replace("°", " degrees "))
    return "".join(_AS_SIGNS.get(word, word) for word in words)


async def measure(command: str, whisper_python: str) -> None:
    handsets = [Handset() for _ in CALLOUTS]
    async with calling(_plan(), [(f"r{number}", one) for number, one in enumerate(handsets)], command) as daemon:
        refs = []
        for number, one in enumerate(CALLOUTS):
            situation = {"stage": f"s{number}", "text": one.text, "position": one.position}
            refs.append((await daemon.post("/incidents", plan="bench", drill=False, **situation))["ref"])
        await until(lambda: all(one.is_done for one in handsets), "the calls to end", 400)
    report(refs, await transcribed([_first_reading(one.samples) for one in handsets], whisper_python))


def report(refs: Sequence[str], transcripts: Sequence[str]) -> None:
    found: dict[str, int] = defaultdict(int)
    for callout, ref, transcript in zip(CALLOUTS, refs, transcripts, strict=True):
        print(transcript)
        for kind, ways in facts_of(callout, ref).items():
            is_heard = any(plain(way) in plain(transcript) for way in ways)
            found[kind] += is_heard
            if not is_heard:
                print(f"    missed: {ways[0]}")
    print(", ".join(f"{kind} {count}" for kind, count in found.items()), f"(each of {len(CALLOUTS)})")
    print(f"{sum(found.values())} of {len(found) * len(CALLOUTS)} facts were heard")


async def transcribed(sounds: Sequence[NDArray[np.int16]], python: str) -> list[str]:
    with TemporaryDirectory() as folder:
        files = [Path(folder, str(number)) for number in range(len(sounds))]
        for file, samples in zip(files, sounds, strict=True):
            file.write_bytes(Sound((samples / 32768).astype(np.float32), RATE).pcm(16_000))
        words = [python, "-P", *map(str, (HERE / "whisper.py", *files))]
        whisper = await asyncio.create_subprocess_exec(*words, stdout=asyncio.subprocess.PIPE)
        return (await whisper.communicate())[0].decode().splitlines()


def _first_reading(samples: NDArray[np.int16]) -> NDArray[np.int16]:
    """A call says everything twice."""
    loud = np.flatnonzero(np.abs(samples) > 500)
    return samples[: (loud[0] + loud[-1]) // 2]


def _plan() -> str:
    def each(entry: str) -> str:
        return ", ".join(entry.format(n=number, channel=one.channel) for number, one in enumerate(CALLOUTS))

    stages, roles = each("s{n}: Alert {n}"), each("r{n}: {{label: Crew {n}, radio: [c{n}]}}")
    channels = each("c{n}: {{kind: vhf, name: VHF {channel}}}")
    return f"""
id: bench
title: Benchmark
stages: {{{stages}}}
roles: {{{roles}}}
radio: {{channels: {{{channels}}}}}
callouts: [{each("{{when: {{stage: s{n}}}, roles: [r{n}]}}")}]
escalations: {{default: [{{channels: [voice], wait: 1h}}]}}
"""
