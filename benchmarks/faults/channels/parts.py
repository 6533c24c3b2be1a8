"""The incidents of each part."""

from dataclasses import dataclass

from benchmarks.faults.channels import strikes
from benchmarks.faults.channels.strikes import Strike


@dataclass(frozen=True)
class Case:
    fault: str
    strike: Strike
    stage: str  # which chooses who is called
    providers: tuple[str, ...]  # in order of preference
    strikes_first: bool = False  # before the activation, and not during the call-out
    small_disk: bool = False


_EVERY_PROVIDER = ("twilio", "kannel", "sip", "smtp", "mqtt")

CASES = {
    "sip": [
        Case("SIP process killed", strikes.kill_sip_process, "voice", ("sip",)),
        Case("SIP process frozen", strikes.freeze_sip_process, "voice", ("sip",)),
        Case("PBX restarted", strikes.restart_pbx, "voice", ("sip",)),
        Case("daemon killed", strikes.kill_daemon, "voice", ("sip",)),
    ],
    "twilio-voice": [
        Case("requests spoiled", strikes.spoil_calls, "voice", ("twilio",)),
        Case("Twilio down", strikes.restart_twilio, "voice", ("twilio",)),
        Case("daemon killed", strikes.kill_daemon, "voice", ("twilio",)),
    ],
    "email": [
        Case("mails spoiled", strikes.spoil_mails, "email", ("smtp",)),
        Case("server restarted", strikes.restart_mail_server, "email", ("smtp",)),
    ],
    "kannel": [
        Case("Kannel restarted", strikes.restart_kannel, "sms", ("kannel",)),
        Case("link cut", strikes.cut_operator_link, "sms", ("kannel",)),
        Case("operator rejects for a while", strikes.reject_texts_for_a_while, "sms", ("kannel",)),
    ],
    "failover": [
        Case("operator rejects", strikes.reject_texts, "sms", ("kannel", "twilio")),
        Case(
            "link cut past the stand-down", strikes.cut_operator_link_past_the_stand_down, "sms", ("kannel", "twilio")
        ),
        Case("Twilio suspended", strikes.suspend_twilio, "sms", ("twilio", "kannel")),
        Case("PBX dead", strikes.kill_pbx, "voice", ("sip", "twilio")),
    ],
    "disk": [Case("disk full", strikes.fill_disk, "all", ("kannel", "sip", "smtp", "mqtt"), small_disk=True)],
    "uplink": [
        Case("lost beforehand", strikes.lose_uplink, "all", _EVERY_PROVIDER, strikes_first=True),
        Case("lost during the call-out", strikes.lose_uplink_until_all_are_reached, "all", _EVERY_PROVIDER),
    ],
}
