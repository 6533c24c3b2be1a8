"""What several scenarios do or look up."""

from datetime import datetime

BOAT = "/roster/duty/boat"
DAILY = {"turns": [["Gro Vik"], ["Finn Sjö"]], "start": "2027-01-15T06:00", "length": "1d"}


async def rotate(site, **options):
    return await site.api(f"{BOAT}/rotations", {"rotations": [DAILY]}, method="PUT", **options)


async def asks_for_help(site, phone, text=""):
    await site.api("statuses", {"person": phone.id, "status": "need_help", "text": text})


async def posts(site):
    return {person["name"].split()[0]: person["post"] for person in (await site.read())["people"] if person["post"]}


async def tell(site, role, text):
    await site.api("messages", {"roles": [role], "text": text})


def times_of_texts(site, phone, words):
    return [sent.at - site.carrier.sent[0].at for sent in site.carrier.to("sms", phone.number) if words in sent.text]


async def delivery(phone, channel="sms"):
    (found,) = (one for one in (await phone.record())["deliveries"] if one["channel"] == channel)
    return found["state"], found["reason"]


def instant(moment):
    return datetime.fromisoformat(moment).timestamp()


def hear(phones, *words):
    for phone in phones:
        phone.gets_sms(*words)


async def finn_at_sea(site):
    """Starts a watch that Finn fills, so that no ladder runs, and returns his phone."""
    (finn,) = site.phones("Finn")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("arrived")
    return finn
