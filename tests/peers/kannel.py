"""A real bearerbox and smsbox, and the operator's end of their link."""

import asyncio
import re
import socket
import subprocess
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote_from_bytes, unquote_to_bytes

import httpx

from adapters.kannel.settings import KannelSettings
from channels.wording.segments import is_gsm7
from tests.peers.loopback import HOST, free_port, require_program, until

OUR_NUMBER = "+46701740698"
PASSWORD, STATUS_PASSWORD, SECRET = "sendsms-password", "status-password", "a-long-webhook-secret"

_MANUAL = Path(__file__).parents[2] / "docs" / "providers.md"


class Text(NamedTuple):
    sender: str
    to: str
    text: str
    coding: str
    parts: int


class Kannel:
    """Runs while entered, on the manual's own kannel.conf with a fake SMSC, other ports and quicker retries.

    The operator takes every text, and reports it delivered."""

    def __init__(self, folder, tocsin_url):
        self._programs = [require_program(name) for name in ("bearerbox", "smsbox")]
        self._processes = []
        self._link = self._reading = None
        self._parts = {}
        self.texts = []
        self._admin_port, self._box_port, self._sendsms_port, self._smsc_port = (free_port() for _ in range(4))
        self.status_url = f"http://{HOST}:{self._admin_port}/status.txt?password={STATUS_PASSWORD}"
        self._conf, self._spool = folder / "kannel.conf", folder / "spool"
        for name in ("store", "reports"):
            (self._spool / name).mkdir(parents=True)
        self._conf.write_text(self._configuration(tocsin_url))

    async def __aenter__(self):
        try:
            await self.start()
        except BaseException:
            await self.stop()
            raise
        return self

    async def __aexit__(self, *_):
        await self.stop()

    def settings(self, **changes):
        usual = {"url": f"http://{HOST}:{self._sendsms_port}", "status_url": self.status_url, "segments_per_second": 0}
        login = {"username": "tocsin", "password": PASSWORD, "from_number": OUR_NUMBER, "webhook_secret": SECRET}
        return KannelSettings(**usual | login | changes)

    async def start(self):
        for program, port in zip(self._programs, (self._box_port, self._sendsms_port), strict=True):
            streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            self._processes.append(await asyncio.create_subprocess_exec(program, self._conf, **streams))
            await until(lambda port=port: self._listens(port), f"{program} to listen")
        await self._status_says(r"smsbox:.*on-line")
        await self.link_up()

    async def stop(self):
        while self._processes:
            if (process := self._processes.pop()).returncode is None:
                process.kill()
            await process.wait()
        await self._hang_up()

    async def link_up(self):
        reader, self._link = await asyncio.open_connection(HOST, self._smsc_port)
        self._reading = asyncio.create_task(self._read(reader))
        await self._status_says(r"FAKE:\d+ \(online")

    async def link_down(self):
        await self._hang_up()
        await self._status_says(r"FAKE:\d+ \((?!online)")

    def texts_to(self, number):
        return [text for text in self.texts if text.to == number]

    async def text_to(self, to, number=1):
        return (await until(lambda: self.texts_to(to)[number - 1 :], f"text {number} to {to}"))[0]

    async def text_us(self, sender, text):
        """Coded as a phone would."""
        coding, words = ("text", text) if is_gsm7(text) else ("ucs2", quote_from_bytes(text.encode("utf-16-be")))
        self._link.write(f"{sender} {OUR_NUMBER} {coding} {words}\n".encode())
        await self._link.drain()

    def _configuration(self, tocsin_url):
        conf = re.search(r"```ini\n(group = core.*?)```", _MANUAL.read_text("utf-8"), re.DOTALL)[1]
        conf, replaced = re.subn(r"smsc = smpp\n.*?\n\n", lambda old: self._smsc_group(old[0]), conf, flags=re.DOTALL)
        assert replaced == 1
        ours = {
            "/var/spool/kannel": str(self._spool),
            "= 13000": f"= {self._admin_port}",
            "= 13001": f"= {self._box_port}",
            "= 13013": f"= {self._sendsms_port}",
            "http://127.0.0.1:8112": tocsin_url,
            "http-queue-delay = 5": "http-queue-delay = 1",
            "SENDSMS_PASSWORD": PASSWORD,
            "STATUS_PASSWORD": STATUS_PASSWORD,
            "WEBHOOK_SECRET": SECRET,
        }
        assert all(written in conf for written in ours)
        return re.sub("|".join(map(re.escape, ours)), lambda found: ours[found[0]], conf)

    def _smsc_group(self, _written):
        return f"smsc = fake\nport = {self._smsc_port}\nour-host = {HOST}\nconnect-allow-ip = {HOST}\n\n"

    def _listens(self, port):
        assert all(process.returncode is None for process in self._processes), "Kannel exited"
        with socket.socket() as probe:
            return probe.connect_ex((HOST, port)) == 0

    async def _status_says(self, pattern):
        async with httpx.AsyncClient(trust_env=False) as http:

            async def says():
                return re.search(pattern, (await http.get(self.status_url)).text)

            await until(says, f"Kannel's status to say {pattern}")

    async def _hang_up(self):
        if self._link:
            self._reading.cancel()
            self._link.close()
            await asyncio.gather(self._reading, self._link.wait_closed(), return_exceptions=True)
            self._link = None

    async def _read(self, reader):
        unread = b""
        while chunk := await reader.read(1 << 16):
            unread += chunk
            if unread.endswith(b"\n"):  # a short GSM text comes with its own line breaks unescaped
                for line in re.split(rf"\n(?={re.escape(OUR_NUMBER)} )", unread[:-1].decode()):
                    self._take(*line.split(" ", 3))
                unread = b""

    def _take(self, sender, to, kind, words):
        if kind == "text":
            self.texts.append(Text(sender, to, words, "gsm7", 1))
        elif kind == "ucs-2":
            self.texts.append(Text(sender, to, _unescaped(words).decode("utf-16-be"), "ucs2", 1))
        else:
            header, _, data = words.split(" ")
            reference, count, place = _unescaped(header)[3:]
            parts = self._parts.setdefault((to, reference), {})
            parts[place] = _unescaped(data)
            if len(parts) == count:
                del self._parts[to, reference]
                whole = b"".join(parts[place] for place in sorted(parts))
                # The link does not name a part's coding.
                coding, codec = ("ucs2", "utf-16-be") if b"\0" in whole else ("gsm7", "utf-8")
                self.texts.append(Text(sender, to, whole.decode(codec), coding, count))


def _unescaped(words):
    return unquote_to_bytes(words.replace("+", " "))
