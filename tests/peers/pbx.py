"""A real Kamailio as the PBX, with a digest login, and SIPp as a telephone behind it."""

import os
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

from tests.peers.loopback import HOST, free_port, require_program

OUR_NUMBER, PASSWORD = "+46701740697", "a pbx; password"

# An account's name ends with the port of its telephones, so that tests can share one PBX.
_KAMAILIO = """#!KAMAILIO
debug=1
log_stderror=yes
children=1
tcp_children=1
auto_aliases=no
dns=no
rev_dns=no
use_dns_cache=off
disable_sctp=yes
listen=udp:%(host)s:%(port)d
listen=tcp:%(host)s:%(port)d
loadmodule "tm.so"
loadmodule "sl.so"
loadmodule "rr.so"
loadmodule "pv.so"
loadmodule "textops.so"
loadmodule "siputils.so"
loadmodule "auth.so"
loadmodule "usrloc.so"
loadmodule "registrar.so"
request_route {
  if (is_method("CANCEL")) { if (t_check_trans()) t_relay(); exit; }
  if (has_totag()) { if (loose_route()) t_relay(); else if (is_method("ACK") && t_check_trans()) t_relay(); exit; }
  if (is_method("OPTIONS")) { sl_send_reply("200", "OK"); exit; }
  t_check_trans();
  if (is_method("INVITE") && $rU =~ "^tocsin") {
    if (!lookup("location")) { sl_send_reply("480", "Not Registered"); exit; }
    record_route();
    t_relay();
    exit;
  }
  if (!pv_auth_check("pbx", "%(password)s", "0", "0")) { auth_challenge("pbx", "1"); exit; }
  consume_credentials();
  if (is_method("REGISTER")) { save("location"); exit; }
  record_route();
  $du = "sip:%(host)s:" + $(fU{s.substr,6,0});
  t_relay();
}
"""

_SIPP = """<?xml version="1.0"?>
<scenario name="picks up, presses a key by SIP INFO, and hangs up">
<recv request="INVITE" rrs="true"><action>
  <ereg regexp=".*" search_in="hdr" header="From:" assign_to="caller"/>
  <ereg regexp=".*" search_in="hdr" header="To:" assign_to="called"/>
</action></recv>
<send retrans="500"><![CDATA[
SIP/2.0 200 OK
[last_Via:]
[last_From:]
[last_To:];tag=[call_number]
[last_Call-ID:]
[last_CSeq:]
[last_Record-Route:]
Contact: <sip:[local_ip]:[local_port]>
Content-Type: application/sdp
Content-Length: [len]

v=0
o=u 1 1 IN IP4 [local_ip]
s=-
c=IN IP4 [local_ip]
t=0 0
m=audio [media_port] RTP/AVP 0
]]></send>
<recv request="ACK"/>
%(info)s
<recv response="200"/>
%(bye)s
<recv response="200"/>
</scenario>
"""
_SIPP_REQUEST = """<send retrans="500"><![CDATA[
{method} [next_url] SIP/2.0
Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
[routes]
From:[$called];tag=[call_number]
To:[$caller]
Call-ID: [call_id]
CSeq: {number} {method}
Max-Forwards: 70
Content-Type: application/dtmf-relay
Content-Length: [len]

{body}
]]></send>"""


def _free_for_both():
    """A port that is free for UDP as well as for TCP."""
    while True:
        with socket.socket(type=socket.SOCK_DGRAM) as trial, suppress(OSError):
            trial.bind((HOST, port := free_port()))
            return port


class Pbx:
    """Runs while entered."""

    def __init__(self, folder):
        self._program, self._folder, self.port = require_program("kamailio"), folder, _free_for_both()
        (folder / "pbx.cfg").write_text(_KAMAILIO % {"host": HOST, "port": self.port, "password": PASSWORD})

    def __enter__(self):
        words = [self._program, "-f", "pbx.cfg", "-DD", "-E", "-Y", self._folder, "-w", self._folder]
        with (self._folder / "pbx.log").open("ab") as log:
            self._process = subprocess.Popen(words, cwd=self._folder, stdout=log, stderr=log, start_new_session=True)
        while self._process.poll() is None:
            with socket.socket() as trial:
                if trial.connect_ex((HOST, self.port)) == 0:
                    return self
            time.sleep(0.01)
        raise AssertionError((self._folder / "pbx.log").read_text())

    def __exit__(self, *_):
        self.kill()

    def kill(self):
        if self._process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()

    def settings(self, phones_port, **more):
        account = {"username": f"tocsin{phones_port}", "password": PASSWORD, "from_number": OUR_NUMBER}
        return {"server": f"{HOST}:{self.port}", "listen": f"{HOST}:{_free_for_both()}", **account, **more}


@contextmanager
def sipp(folder, key):
    """Yields the port of a SIPp that presses the key in every call."""
    info = _SIPP_REQUEST.format(method="INFO", number=1, body=f"Signal={key}\nDuration=160")
    (folder / "phone.xml").write_text(
        _SIPP % {"info": info, "bye": _SIPP_REQUEST.format(method="BYE", number=2, body="")}
    )
    port = _free_for_both()
    words = f"-sf phone.xml -i {HOST} -p {port} -mi {HOST} -mp {free_port()} -ci {HOST} -nostdin".split()
    with (folder / "sipp.log").open("wb") as log:
        process = subprocess.Popen([require_program("sipp"), *words], cwd=folder, stdout=log, stderr=log)
    try:
        yield port
    finally:
        process.kill()
        process.wait()
