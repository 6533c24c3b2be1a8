"""A display signs in with a code, and never gets a phone number or an address."""

from dispatcher.access.displays import CODE_LASTS
from tests.console.web.routes import routes_of


async def sign_in(site, code):
    return (await site.http.post("/display", data={"code": code})).status_code


async def test_a_code_works_once_for_a_while_and_gives_no_other_role(site):
    replaced, made = [await site.api("/displays", {"name": "Hall"}) for _ in range(2)]
    assert made["code"] in (await site.http.get(made["link"])).text
    codes = (replaced["code"], made["code"].lower().replace("-", " "), made["code"])
    assert [await sign_in(site, code) for code in codes] == [403, 303, 403]
    late = await site.api("/displays", {"name": "hall"})
    await site.clock.advance(CODE_LASTS)
    assert [await sign_in(site, late["code"]) for _ in range(6)] == [403] * 5 + [429]
    await site.api("/users/Hall", {"role": "admin"}, method="PATCH", status=409)
    await site.browser("operator")
    await site.api("/displays", {"name": "operator"}, status=409)


async def test_no_route_gives_a_display_a_phone_number_or_an_address(site):
    devices = {"issi": "274101", "pager": "kim77", "push": "topic-of-kim"}
    await site.api(
        "/roster/people", {"name": "Kim Ek", "phone": "+46701740650", "roles": [{"role": "police"}]} | devices
    )
    typed = "070-174 06 99, +46 70 174 06 98, x@ship.example, 274101, kim77, topic-of-kim."
    await site.activate("distress", "red", text=f"Fire at 64.1466 21.9426 on 2027-01-04 08:00. {typed}")
    anna, bo = site.phones("Anna", "Bo")
    await anna.replies("yes")
    await anna.replies(f"what about {anna.number} or anna@example.org?")
    await bo.replies("help, ring 0701740697")
    await site.api("/sandbox/texts", {"phone": "+46701740696", "text": f"who is this? {typed}"})
    await site.api("log", {"text": typed})
    await sign_in(site, (await site.api("/displays", {"name": "Hall"}))["code"])
    hidden = ("70174", "174 06", "@ship", "@example.org", *devices.values())
    assert typed in (await (await site.browser("viewer")).get("/wall")).text
    site.hub.closing = True  # so that the stream ends at once
    answers = {}
    for method, route, address in routes_of(site, incident_id=site.incident["id"], plan_id="port", name="report"):
        if method == "GET":
            answers[route.path] = answer = await site.http.get(address)
            assert not [one for one in hidden if one in answer.text], route.path
    assert "Fire at 64.1466 21.9426 on 2027-01-04 08:00. …, …, …, …, …, …." in answers["/wall"].text
    assert answers["/"].headers["location"] == "/wall"
    assert "Back to the incidents" not in answers["/wall"].text + answers["/roster"].text
    assert "Show the wall" in answers["/roster"].text
    assert answers["/api/v1/events"].is_success
