"""What several scenarios do or look up."""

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
