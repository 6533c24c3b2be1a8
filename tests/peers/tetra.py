"""An imitation of a TETRA radio's PEI port, on a pseudo-terminal or behind a serial-to-network converter."""

import asyncio
import os
import re
import tty
from typing import NamedTuple

from tests.peers.loopback import HOST, Server, free_port

OWN_ISSI = 1000


class Sent(NamedTuple):
    to: str
    pdu: bytes

    @property
    def words(self):
        return self.pdu[4:].decode("latin-1")


class Radio(Server):
    """`stop` pulls its cable. With no folder it is on the network, and takes one connection at a time."""

    def __init__(self, folder=None, bits=1184):
        self._link, self._port = folder and folder / "radio", free_port()
        self.device = str(self._link or f"socket://{HOST}:{self._port}")
        self.bits, self.registration, self.is_on = bits, 1, True
        self.sent = []
        self.send_answers = []  # for the next messages: OK takes one, an error refuses it, and "" says nothing
        self.interruption = b""  # said once, in the middle of the next message's answer
        self._write = None
        self.restart()

    def restart(self):
        self.echoes, self.routes, self._service, self._typed = True, set(), None, b""

    async def start(self):
        if not self._link:
            self._server = await asyncio.start_server(self._serve, HOST, self._port)
            return
        self._ends = ours, theirs = os.openpty()
        tty.setraw(theirs)
        self._link.symlink_to(os.ttyname(theirs))
        self._write = lambda data: os.write(ours, data)
        asyncio.get_running_loop().add_reader(ours, lambda: self._take(os.read(ours, 4096)))

    async def stop(self):
        if not self._link:
            self._server.close()
            if self._write:
                self._writer.close()
        elif self._write:
            asyncio.get_running_loop().remove_reader(self._ends[0])
            self._link.unlink()
            for end in self._ends:
                os.close(end)
        self._write = None

    def texts_to(self, issi):
        return [one for one in self.sent if one.to == issi and one.pdu[1] < 0x10]

    def replies_to(self, issi):
        return [one.pdu for one in self.sent if one.to == issi and one.pdu[1] >= 0x10]

    def hears(self, issi, what, to=OWN_ISSI):
        """A PDU, or a status as a number. What has not been routed to the port stays in the radio."""
        if ("2,20" if isinstance(what, int) else f"3,{what[0]}") in self.routes:
            self._write(short_data(issi, what, to))

    def reports(self, sent, status=0):
        self.hears(sent.to, bytes([0x82, 0x10, status, sent.pdu[2]]))

    async def _serve(self, reader, writer):
        if not self._write:
            self._writer, self._write = writer, writer.write
            try:
                while data := await reader.read(4096):
                    self._take(data)
            except OSError:
                pass
            self._write = None
        writer.close()

    def _take(self, data):
        if not (self.is_on and self._write):
            return
        if self.echoes:
            self._write(data)
        self._typed = (self._typed + data).rpartition(b"\x1b")[2].lstrip()
        while found := re.match(rb"AT\+CMGS=(\d+),(\d+)\r\n(\w*)\x1a|(?!AT\+CMGS=\d)([^\r]*)\r", self._typed):
            self._typed = self._typed[found.end() :].lstrip()
            to, bits, pdu, command = (group and group.decode() for group in found.groups())
            answer = self._send(to, int(bits), bytes.fromhex(pdu)) if to else self._obey(command)
            self._write(f"\r\n{answer}\r\n".encode())

    def _obey(self, command):
        if command == "ATE0":
            self.echoes = False
        elif command.startswith("AT+CTSP=1,"):
            self.routes.add(command.removeprefix("AT+CTSP=1,"))
        elif command.startswith("AT+CTSDS="):
            self._service = command[9:11]
        elif command == "AT+CMGS=?":
            return f"+CMGS: (0-16777214),(8-{self.bits})\r\n\r\nOK"
        elif command == "AT+CREG?":
            return f"+CREG: {self.registration},17,2740001\r\n\r\nOK"
        else:
            return "ERROR"
        return "OK"

    def _send(self, to, bits, pdu):
        if self._service != "12" or bits != len(pdu) * 8 or bits > self.bits:
            return "+CME ERROR: 34"
        if self.send_answers and (answer := self.send_answers.pop(0)) != "OK":
            return answer
        self.sent.append(Sent(to, pdu))
        self._write(b"\r\n+CMGS: 0\r\n" + self.interruption)
        self.interruption = b""
        return "OK"


def short_data(issi, what, to=OWN_ISSI):
    service, pdu = (13, what.to_bytes(2)) if isinstance(what, int) else (12, what)
    return f"\r\n+CTSDSR: {service},{issi},0,{to},0,{len(pdu) * 8}\r\n{pdu.hex().upper()}\r\n".encode()


def text(words, reference=7, flags=0x04):
    return bytes([0x82, flags, reference, 1]) + words.encode("latin-1")


def part(words, number, total, of_text=9):
    return bytes([0x8A, 0x04, 100 + number, 1, 5, 0, 3, of_text, total, number]) + words.encode("latin-1")
