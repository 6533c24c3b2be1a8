"""A rehearsal's prediction, beside the same call-out through a real daemon with a rate limit."""

from datetime import datetime

from benchmarks.speed.rig import Sink, running_tocsin

PEOPLE, ROLES, RATE = 200, 4, 10
ICELANDIC = "Eldur í vélarrúmi farþegaskips við Skarfabakka. Á þriðja hundrað eru um borð og rýming er hafin."


async def beside_a_real_run(sink: Sink) -> None:
    async with running_tocsin(sink, PEOPLE, roles=ROLES, rate=RATE) as tocsin:
        forecast = await tocsin.api("/rehearsals", {"plan": "bench", "stage": "alert", "text": ICELANDIC, "runs": 5})
        real = await sink.timed(tocsin.activate(text=ICELANDIC), PEOPLE)
        incident = await tocsin.api(f"/incidents/{tocsin.incident['id']}")
    wave, began = forecast["waves"][0], datetime.fromisoformat(incident["activated_at"])
    print(f"{wave['messages']} SMS of {wave['segments']} segments in all, at {RATE} a second. Rehearsed / real:")
    for role in forecast["roles"]:
        first = next(person for person in incident["people"] if role["role"] in person["roles"])
        reached = datetime.fromisoformat(first["deliveries"][0]["at"]) - began
        print(f"  {role['role']} first reached  {role['first_reached']:.1f} / {reached.total_seconds():.1f} s")
    print(f"  last hand-over        {wave['seconds']:.1f} / {real.last:.1f} s")
