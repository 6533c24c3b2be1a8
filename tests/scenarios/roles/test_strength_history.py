"""The record of a role's strength over time, which the board's chart shows."""


def strength_history(site):
    """What the chart is drawn from: seconds since the start, places filled, places needed."""
    history = site.hub.engine.state.incidents[site.incident["id"]].overview.strength
    return [(round(at - history[0][0], 3), have, need) for at, have, need in history]


async def test_the_chart_has_a_point_for_each_change_and_one_for_a_burst(site):
    anna, bo, cia = site.phones("Anna", "Bo", "Cia")
    await site.activate("alert")
    for waited, phone, reply in [(0.2, anna, "1"), (0.3, bo, "1"), (9, bo, "1"), (1, cia, "1"), (0.5, cia, "2")]:
        await site.clock.advance(waited)
        await phone.replies(reply)
    assert strength_history(site) == [(0, 0, 3), (0.2, 1, 3), (0.5, 2, 3), (10.5, 3, 3), (11, 2, 3)]
    for waited, reply in [(0.4, "1"), (0.1, "2")]:
        await site.clock.advance(waited)
        await cia.replies(reply)
    assert strength_history(site)[3:] == [(10.5, 3, 3), (11.4, 3, 3), (11.5, 2, 3)]
    site.skip_traffic()


async def test_a_long_chart_drops_the_point_that_lies_closest_to_its_neighbours(site):
    await site.activate("watch")
    anna = {"person": site.phones("Anna")[0].id, "answer": "arrived"}
    for path, body in [("answers", anna), ("roles", {"role": "agency"}), ("relays/agency", {})]:
        await site.clock.advance(5)
        await site.api(path, body)
    times = [at for at, _, _ in strength_history(site)]
    while len(times) <= 120:
        waited = 2 if len(times) in (50, 51) else 5
        await site.clock.advance(waited)
        await site.api("roles", {"role": "agency", "need": 2 + len(times) % 2})
        times.append(times[-1] + waited)
    site.skip_traffic()
    assert [at for at, _, _ in strength_history(site)] == times[:50] + times[51:]


async def test_a_role_is_manned_when_the_last_that_it_needs_arrives_and_promised_anew_after_a_vacancy(site):
    anna, bo, cia, dag = site.phones("Anna", "Bo", "Cia", "Dag")
    await site.activate("alert")
    for phone, answer in [(anna, "coming"), (anna, "declined"), (bo, "arrived"), (cia, "coming"), (anna, "coming")]:
        await site.clock.advance(10)
        await site.api("answers", {"person": phone.id, "answer": answer})
    for phone in (dag, cia, anna):
        await site.clock.advance(60)
        await site.api("answers", {"person": phone.id, "answer": "arrived"})
    incident = await site.read()
    assert [(role["filled_at"], role["manned_at"]) for role in incident["roles"]] == [
        ("2027-01-15T08:00:10Z", "2027-01-15T08:03:50Z"),
        ("2027-01-15T08:00:40Z", "2027-01-15T08:01:50Z"),
    ]
    assert (incident["promised_at"], incident["manned_at"]) == ("2027-01-15T08:00:50Z", "2027-01-15T08:03:50Z")
    site.skip_traffic()
