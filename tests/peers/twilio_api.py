"""The REST side of the Twilio imitation. It shares no code with the adapter or the SDK."""

import asyncio
import time
import uuid
from base64 import b64encode
from dataclasses import dataclass
from email.utils import formatdate
from xml.etree import ElementTree

from aiohttp import web
from multidict import MultiDict

from adapters.twilio.settings import TwilioSettings
from tests.peers.loopback import HOST, free_port

ACCOUNT, AUTH_TOKEN, OUR_NUMBER = "AC" + "1" * 32, "imitation-token", "+46701740699"
API_KEY, API_SECRET = "SK" + "2" * 32, "imitation-secret"  # a standard key, which may not read the account itself
ROOT = f"/2010-04-01/Accounts/{ACCOUNT}"
PARAMETERS = {
    "Messages": {"To", "From", "Body", "StatusCallback", "ValidityPeriod"},
    "Calls": {"To", "From", "Twiml", "Timeout", "TimeLimit", "StatusCallback", "StatusCallbackEvent"},
}


@dataclass
class Item:
    """A message or a call in the account."""

    kind: str
    sid: str
    form: MultiDict
    created: float
    status: str = "queued"
    direction: str = "outbound-api"
    error_code: int | None = None
    twiml: str = ""  # what a call is playing now

    @property
    def to(self):
        return self.form["To"]

    @property
    def text(self):
        """The SMS, or the words that the call is speaking."""
        if self.kind == "Messages":
            return self.form["Body"]
        return "\n".join(say.text or "" for say in ElementTree.fromstring(self.twiml).iter("Say"))

    def as_json(self):
        date = formatdate(self.created).replace("-0000", "+0000")
        described = {"sid": self.sid, "status": self.status, "direction": self.direction, "date_created": date}
        described |= {"to": self.to, "from": self.form["From"]}
        if self.kind == "Messages":
            sent = None if self.status in ("queued", "received") else date
            described |= {"body": self.text, "error_code": self.error_code, "date_sent": sent}
        return described


@dataclass
class Fault:
    status: int | str
    code: int | None
    to: str | None
    kind: str | None
    method: str
    taken: bool
    headers: dict | None


class TwilioApi:
    """Runs while entered. `now` gives the Unix time that it stamps on messages and calls."""

    def __init__(self, *, now=time.time, tls=None):
        self.port = free_port()
        self.url = f"{'https' if tls else 'http'}://{HOST}:{self.port}"
        self.now = now
        self.items = []
        self.requests = []  # (method, path)
        self.account_status = "active"
        self.numbers = {OUR_NUMBER: {"voice": True, "sms": True, "mms": False}}
        self.caller_ids = []  # verified, and not Twilio's own
        self.largest_page = 1000
        self._tls = tls
        self._faults = []

    async def __aenter__(self):
        await self.start()
        return self

    async def __aexit__(self, *_):
        await self.stop()

    async def start(self):
        app = web.Application()
        app.router.add_route("*", ROOT + "/{kind:Messages|Calls}.json", self._serve)
        app.router.add_route("*", ROOT + "/{kind:Messages|Calls}/{sid}.json", self._serve)
        app.router.add_get(ROOT + ".json", self._account)
        app.router.add_get(ROOT + "/IncomingPhoneNumbers.json", self._numbers)
        app.router.add_get(ROOT + "/OutgoingCallerIds.json", self._caller_ids)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, HOST, self.port, backlog=1024, ssl_context=self._tls).start()

    async def stop(self):
        if self._runner.server:
            await self._runner.cleanup()

    def settings(self, **changes):
        account = {"account_sid": ACCOUNT, "auth_token": AUTH_TOKEN, "from_number": OUR_NUMBER, "base_url": self.url}
        return TwilioSettings(**account | {"segments_per_second": 0, "calls_per_second": 0} | changes)

    def fail_next(self, status, code=None, *, to=None, kind=None, method="POST", taken=False, headers=None):
        """Spoil one request with an HTTP status (in HTML if there is no `code`), "reset" or "stall".

        With `taken`, the message or call is created all the same.
        """
        self._faults.append(Fault(status, code, to, kind, method, taken, headers))

    def texts(self, to=None):
        return self._outbound("Messages", to)

    def calls(self, to=None):
        return self._outbound("Calls", to)

    def add(self, kind, form, **state):
        sid = {"Messages": "SM", "Calls": "CA"}[kind] + uuid.uuid4().hex
        self.items.append(Item(kind, sid, MultiDict(form), self.now(), twiml=form.get("Twiml", ""), **state))
        return self.items[-1]

    def _outbound(self, kind, to):
        return [i for i in self.items if i.kind == kind and i.direction != "inbound" and to in (None, i.to)]

    async def _account(self, request):
        refusal = _stranger(request, keys=False)
        return refusal or web.json_response({"sid": ACCOUNT, "status": self.account_status})

    async def _numbers(self, request):
        part = request.query.get("PhoneNumber", "")
        found = [{"phone_number": one, "capabilities": can} for one, can in self.numbers.items() if part in one]
        return _stranger(request) or web.json_response({"incoming_phone_numbers": found})

    async def _caller_ids(self, request):
        found = [{"phone_number": one} for one in self.caller_ids if request.query.get("PhoneNumber", "") in one]
        return _stranger(request) or web.json_response({"outgoing_caller_ids": found})

    async def _serve(self, request):
        self.requests.append((request.method, request.path))
        if refusal := _stranger(request):
            return refusal
        kind, form = request.match_info["kind"], await request.post()
        for fault in self._faults:
            if fault.method == request.method and fault.kind in (None, kind) and fault.to in (None, form.get("To")):
                self._faults.remove(fault)
                if fault.taken:
                    self._answer(request, kind, form)
                return await _spoiled(request, fault)
        return self._answer(request, kind, form)

    def _answer(self, request, kind, form):
        if "sid" in request.match_info:
            return self._one(request.match_info["sid"], form.get("Status"))
        return self._create(kind, form) if request.method == "POST" else self._list(kind, request)

    def _create(self, kind, form):
        if set(form) - PARAMETERS[kind] or not 1 <= int(form.get("ValidityPeriod", 1)) <= 36000:
            return _error(400, 20001)
        if not (form["To"].startswith("+") and form["To"][1:].isdigit()):
            return _error(400, 21211)
        if form["From"] not in self.numbers:
            return _error(400, 21606 if kind == "Messages" else 21210)
        if len(form.get("Body", "")) > 1600:
            return _error(400, 21617)
        if len(form.get("Twiml", "")) > 4000:
            return _error(400, 20001)
        return web.json_response(self.add(kind, form).as_json(), status=201)

    def _list(self, kind, request):
        query = request.query
        found = [i for i in reversed(self.items) if i.kind == kind]
        found = [i for i in found if all(query.get(end) in (None, i.form[end]) for end in ("To", "From"))]
        size, page = min(int(query.get("PageSize", 50)), self.largest_page), int(query.get("Page", 0))
        more = str(request.rel_url.update_query(Page=page + 1)) if len(found) > (page + 1) * size else None
        listed = [item.as_json() for item in found[page * size : (page + 1) * size]]
        return web.json_response({kind.lower(): listed, "next_page_uri": more})

    def _one(self, sid, new_status):
        item = next((item for item in self.items if item.sid == sid), None)
        if item is None:
            return _error(404, 20404)
        if new_status:
            if item.status not in {"canceled": ("queued", "ringing"), "completed": ("in-progress",)}[new_status]:
                return _error(400, 21220)
            item.status = new_status
        return web.json_response(item.as_json())


def _stranger(request, *, keys=True):
    logins = [f"{ACCOUNT}:{AUTH_TOKEN}", *([f"{API_KEY}:{API_SECRET}"] if keys else [])]
    known = ["Basic " + b64encode(login.encode()).decode() for login in logins]
    return None if request.headers.get("Authorization") in known else _error(401, 20003)


async def _spoiled(request, fault):
    if fault.status == "stall":
        await asyncio.Future()  # cancelled when the client gives up
    if fault.status == "reset":
        request.transport.abort()
        return web.Response()
    if fault.code is None:
        return web.Response(status=fault.status, text="<h1>Gateway</h1>", content_type="text/html")
    return _error(fault.status, fault.code, fault.headers)


def _error(status, code, headers=None):
    body = {"code": code, "status": status, "message": f"Trouble with {OUR_NUMBER}"}
    return web.json_response(body, status=status, headers=headers)
