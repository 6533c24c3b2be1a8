"""The real `tocsin gateway bell`, and an ear for the audio that it writes."""

import asyncio
import os
import wave
from contextlib import asynccontextmanager
from typing import NamedTuple

import numpy as np

from tests.peers.daemon import TOCSIN
from tests.peers.loopback import HOST, require_program, until


class Part(NamedTuple):
    is_speech: bool
    pitches: tuple[int, ...]  # of a tune's notes


def listen_to(file):
    """The stretches between pauses. A tune has nearly all of its energy in a few lines of the spectrum."""
    with wave.open(file if hasattr(file, "read") else str(file)) as reader:
        rate, samples = reader.getframerate(), np.frombuffer(reader.readframes(reader.getnframes()), "<i2")
    sounding = np.flatnonzero(samples)
    parts = []
    for stretch in np.split(sounding, np.flatnonzero(np.diff(sounding) >= rate * 0.49) + 1):
        sound, size = samples[stretch[0] : stretch[-1]], rate // 20
        frames = sound[: len(sound) // size * size].reshape(-1, size) * np.hanning(size)
        power = np.abs(np.fft.rfft(frames)) ** 2
        pitches = power.argmax(axis=1) * 20
        is_speech = bool(power[:, :14].sum() > 0.02 * power.sum())  # a voice's own pitch is below every note
        if not (is_speech and parts and parts[-1].is_speech):
            parts.append(Part(is_speech, () if is_speech else tuple(np.unique(pitches).tolist())))
    return parts


class Bell(NamedTuple):
    process: asyncio.subprocess.Process
    folder: object

    def played(self):
        return [file.stem.partition("-")[2] for file in sorted(self.folder.glob("*.wav"))]

    async def plays(self, name):
        files = await until(lambda: sorted(self.folder.glob(f"??????-{name}.wav")), f"the bell to play {name}", 40)
        return listen_to(files[-1])


@asynccontextmanager
async def running_bell(broker, folder, *options, **variables):
    require_program("espeak-ng")
    settings = broker.settings()
    address = f"{'mqtts' if settings.tls else 'mqtt'}://{HOST}:{settings.port}"
    options += ("--name", "hall", "--wav-folder", folder / "heard", "--state", folder / "bell")
    process = await asyncio.create_subprocess_exec(
        TOCSIN, "gateway", "bell", address, *options, env={"PATH": os.environ["PATH"], **variables}
    )
    try:
        yield Bell(process, folder / "heard")
    finally:
        if process.returncode is None:
            process.kill()
        await process.wait()
