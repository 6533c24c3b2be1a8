"""Telephones behind the PBX that a test works by hand, which a SIPp scenario cannot be. They speak SIP over UDP."""

import asyncio
import math
import re
import secrets
import struct

from tests.peers.loopback import HOST, until

_TONES = {key: (row, column) for row, keys in zip((697, 770, 852), ("123", "456", "789"), strict=True)
          for column, key in zip((1209, 1336, 1477), keys, strict=True)}  # fmt: skip


class Message:
    def __init__(self, raw):
        self.head, _, self.body = raw.decode().partition("\r\n\r\n")
        first, second, *_ = self.head.split()
        self.method, self.uri, self.status = (None, None, int(second)) if "/" in first else (first, second, None)

    def all(self, name):
        return re.findall(rf"^{name}: *([^\r]*)", self.head, re.MULTILINE | re.IGNORECASE)

    def __getitem__(self, name):
        return self.all(name)[0]


class Ear(asyncio.DatagramProtocol):
    loud = 0  # A-law samples that are not near silence; there are 8,000 in a second

    def datagram_received(self, packet, _sender):
        self.loud += sum((sample ^ 0x55) & 0x7F > 0x20 for sample in packet[12:])


class Call:
    def __init__(self, phones, via):
        self._phones, self._via = phones, via
        self.requests, self.status, self.ear = {}, None, Ear()
        self.is_over = self.is_taken = False
        self._tag, self._sequence, self._packets = secrets.token_hex(4), 1, 0

    def rings(self):
        self._reply(self.requests["INVITE"], 180)

    def refuses(self, status):
        self.is_over = True
        self._reply(self.requests["INVITE"], status)

    async def picks_up(self):
        invite = self.requests["INVITE"]
        self._join(invite, f"{invite['To']};tag={self._tag}", invite["From"], invite.all("Record-Route"))
        self._reply(invite, 200, await self._description())
        await until(lambda: "ACK" in self.requests, "the ACK")
        return self

    async def hears_speech(self):
        before = self.ear.loud
        await until(lambda: self.ear.loud > before + 400, "speech")

    async def presses(self, key, by="rfc4733"):
        if by == "info":
            self._request("INFO", f"Signal={key}\r\nDuration=160\r\n", "application/dtmf-relay")
            return
        began = self._packets * 160
        for step in range(15 if by == "tone" else 6):
            if by == "tone":
                sound = (_tone(key, step * 160 + n) if 2 <= step < 8 else 0 for n in range(160))
                self._send_rtp(8, self._packets * 160, bytes(map(_a_law, sound)))
            else:
                event = struct.pack(">BBH", int(key), 0x8A if step >= 3 else 0x0A, 160 * min(step + 1, 4))
                self._send_rtp(self._event_type | (0x80 if step == 0 else 0), began, event)
            await asyncio.sleep(0.02)  # a packet's length

    def hangs_up(self):
        self.is_over = True
        self._request("BYE")

    def reports_the_transfer(self, status):
        headers = "Event: refer", "Subscription-State: terminated"
        self._request("NOTIFY", f"SIP/2.0 {status} Because\r\n", "message/sipfrag", *headers)

    async def is_hung_up(self):
        await until(lambda: self.is_over, "Tocsin to hang up")

    async def dial(self, caller, user):
        self._id, self._routes = secrets.token_hex(8), []
        self._target = f"sip:{user}@{self._via[0]}:{self._via[1]}"
        self._ours, self._theirs = f"<sip:{caller}@{HOST}>;tag={self._tag}", f"<{self._target}>"
        self._phones.by_id[self._id] = self
        self._request("INVITE", await self._description(), "application/sdp")
        await until(lambda: self.status, "an answer to the INVITE")
        return self

    def receive(self, message):
        if message.status and message.status >= 200 and "INVITE" in message["CSeq"]:
            self.status = message.status
            if message.status == 200:
                self._join(message, self._ours, message["To"], message.all("Record-Route")[::-1])
                self._request("ACK")
        elif message.method:
            self.requests.setdefault(message.method, message)
            if message.method != "ACK":
                self._reply(message, {"INVITE": 100, "REFER": 202}.get(message.method, 200))
            if message.method == "CANCEL":
                self.refuses(487)
            self.is_over |= message.method == "BYE"

    def _join(self, theirs, our_name, their_name, routes):
        self._id, self._ours, self._theirs, self._routes = theirs["Call-ID"], our_name, their_name, routes
        self._target = re.search(r"sip:[^>]*", theirs["Contact"])[0]
        self._their_rtp = HOST, int(re.search(r"m=audio (\d+)", theirs.body)[1])
        self._event_type = int(re.search(r"rtpmap:(\d+) telephone-event", theirs.body)[1])

    async def _description(self):
        self._rtp, _ = await asyncio.get_running_loop().create_datagram_endpoint(lambda: self.ear, (HOST, 0))
        self._phones.transports.append(self._rtp)
        port = self._rtp.get_extra_info("sockname")[1]
        lines = f"v=0|o=u 1 1 IN IP4 {HOST}|s=-|c=IN IP4 {HOST}|t=0 0|m=audio {port} RTP/AVP 8 101|"
        return (lines + "a=rtpmap:8 PCMA/8000|a=rtpmap:101 telephone-event/8000|").replace("|", "\r\n")

    def _send_rtp(self, kind, timestamp, payload):
        self._packets += 1
        self._rtp.sendto(struct.pack(">BBHII", 0x80, kind, self._packets, timestamp, 7) + payload, self._their_rtp)

    def _reply(self, request, status, body=""):
        copied = [
            f"{name}: {one}" for name in ("Via", "Record-Route", "From", "Call-ID", "CSeq") for one in request.all(name)
        ]
        to = request["To"] if "tag=" in request["To"] else f"{request['To']};tag={self._tag}"
        self._send([f"SIP/2.0 {status} Because", *copied, f"To: {to}"], body, "application/sdp")

    def _request(self, method, body="", kind="", *more):
        self._sequence += method != "ACK"
        via = f"Via: SIP/2.0/UDP {self._phones.address};branch=z9hG4bK{secrets.token_hex(6)}"
        lines = [
            f"{method} {self._target} SIP/2.0",
            via,
            "Max-Forwards: 70",
            *(f"Route: {one}" for one in self._routes),
        ]
        lines += [f"From: {self._ours}", f"To: {self._theirs}", f"Call-ID: {self._id}"]
        self._send([*lines, f"CSeq: {self._sequence} {method}", *more], body, kind)

    def _send(self, lines, body, kind):
        lines += [f"Contact: <sip:phone@{self._phones.address}>", f"Content-Length: {len(body)}"]
        lines += [f"Content-Type: {kind}"] if body else []
        self._phones.transports[0].sendto("\r\n".join([*lines, "", body]).encode(), self._via)


class Telephones(asyncio.DatagramProtocol):
    """Every number of one account. A call waits, without ringing, until the test does something with it."""

    def __init__(self, host=HOST):
        self._host, self.by_id, self.calls, self.transports = host, {}, [], []

    async def __aenter__(self):
        transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(lambda: self, (self._host, 0))
        self.transports.append(transport)
        self.port = transport.get_extra_info("sockname")[1]
        self.address = f"{self._host}:{self.port}"
        return self

    async def __aexit__(self, *_):
        for transport in self.transports:
            transport.close()

    def datagram_received(self, raw, sender):
        message = Message(raw)
        if message.method == "INVITE" and message["Call-ID"] not in self.by_id:
            call = self.by_id[message["Call-ID"]] = Call(self, sender)
            call.number = re.match(r"sip:([^@]*)", message.uri)[1]
            self.calls.append(call)
        if call := self.by_id.get(message["Call-ID"]):
            call.receive(message)

    async def call_to(self, number=None):
        """The next call that the test has not had yet."""

        def untaken():
            return next((one for one in self.calls if number in (None, one.number) and not one.is_taken), None)

        call = await until(untaken, f"a call to {number}")
        call.is_taken = True
        return call

    async def ring(self, caller, user, port):
        """Returns the call once it is answered or refused."""
        return await Call(self, (HOST, port)).dial(caller, user)


def _tone(key, sample):
    return int(sum(6000 * math.sin(2 * math.pi * hertz * sample / 8000) for hertz in _TONES[key]))


def _a_law(sample):
    size = abs(sample) >> 4
    exponent = max(size.bit_length() - 4, 0)
    return ((0x80 if sample >= 0 else 0) | exponent << 4 | (size >> max(exponent - 1, 0)) & 15) ^ 0x55
