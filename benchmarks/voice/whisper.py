"""`python whisper.py FILE...` prints a line of English for each file of 16-bit samples at 16 kHz.

It imports nothing of Tocsin's, so that it can run in an environment of its own.
"""

import sys
from collections.abc import Iterator

import numpy as np
import torch
from numpy.typing import NDArray
from transformers import WhisperForConditionalGeneration, WhisperProcessor

MODEL, RATE = "openai/whisper-base", 16_000


def pieces(samples: NDArray[np.float32]) -> Iterator[NDArray[np.float32]]:
    """The model hears 30 seconds at a time, so longer speech is cut in a pause."""
    while len(samples) > 29 * RATE:
        loudness = np.abs(samples[15 * RATE : 27 * RATE]).reshape(-1, RATE // 5).sum(axis=1)
        cut = 15 * RATE + int(loudness.argmin()) * RATE // 5 + RATE // 10
        yield samples[:cut]
        samples = samples[cut:]
    yield samples


torch.set_num_threads(1)  # on a busy machine, more threads only wait for each other
processor, model = WhisperProcessor.from_pretrained(MODEL), WhisperForConditionalGeneration.from_pretrained(MODEL)
for name in sys.argv[1:]:
    sound = list(pieces(np.fromfile(name, "<i2").astype(np.float32) / np.float32(32768)))
    heard = processor(sound, sampling_rate=RATE, return_tensors="pt", return_attention_mask=True)
    tokens = model.generate(**heard, language="en", task="transcribe", max_new_tokens=160)
    print(" ".join(" ".join(processor.batch_decode(tokens, skip_special_tokens=True)).split()), flush=True)
