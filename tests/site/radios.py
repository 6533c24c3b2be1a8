"""The boats' site with radios. Finn has only a radio, Bo a phone too, and Cia and Dag share one."""

from itertools import count

from channels.provider import Incoming
from tests.site.boats import BOAT_PLAN

RADIO_PLAN = BOAT_PLAN.replace("[sms, email]", "[sms, radio]").replace("call_sign: Rescue 1", "issi: 7001")
RADIO_ROSTER = """name,role,phone,issi,pager
Anna Ek,command,+3546111234,,
Bo Lind,police,+46701740622,102,
Cia Holm,police,,103,
Dag Berg,police,,103,
Eva Strand,coast-guard,+46701740625,,6111234
Finn Sjö,boat,,6111234,
Jon Borg,chief,,110,
"""
_ids = count()


class Radio:
    def __init__(self, site, address, channel="radio"):
        self.site, self.address, self.channel = site, address, channel

    def unread(self):
        """The texts that have come since this was last asked."""
        found = [one for one in self.site.carrier.to(self.channel, self.address) if not one.read]
        for one in found:
            one.read = True
        return [one.text for one in found]

    def gets(self, *words):
        (text,) = self.unread()
        assert all(word in text for word in words), text
        return text

    async def writes(self, text, **how):
        await self.site.inbound.text(Incoming(f"sds {next(_ids)}", self.address, text), "radio", **how)
        await self.site.settle()

    async def presses(self, meaning, **how):
        await self.site.inbound.status(Incoming(f"sds {next(_ids)}", self.address, "32770"), "radio", meaning, **how)
        await self.site.settle()
