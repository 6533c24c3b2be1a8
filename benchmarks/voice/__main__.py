"""`python -m benchmarks.voice [keys|hearing]`. It fails if a key is lost or wrong."""

import sys
from argparse import ArgumentParser

import uvloop

from benchmarks.voice import hearing, keys

parser = ArgumentParser(prog="python -m benchmarks.voice")
parser.add_argument("part", nargs="?", choices=("keys", "hearing"), help="both by default")
parser.add_argument("--command", default="", help="a speech.command to use in place of espeak-ng")
parser.add_argument("--whisper-python", default=sys.executable, help="a Python that has torch and transformers")
asked = parser.parse_args()
if asked.part != "keys":
    uvloop.run(hearing.measure(asked.command, asked.whisper_python))
if asked.part != "hearing" and not uvloop.run(keys.measure(asked.command)):
    sys.exit("Not every key was recorded")
