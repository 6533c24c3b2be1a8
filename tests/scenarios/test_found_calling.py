"""Orders of events, found by the simulation, in which a call-out was slow or went quiet."""

from tests.site.site import PLAN, ROSTER

RESERVES = "    - {tier: 2, channels: [sms], wait: 3m}\n"
REPORT = "    - {report_to: chief}\n"


async def test_a_report_that_was_jumped_over_goes_at_once_when_the_ladder_runs_out(open_site):
    site = await open_site(PLAN.replace(RESERVES + REPORT, REPORT + RESERVES))
    finn, gro, jon = site.phones("Finn", "Gro", "Jon")
    await site.activate("watch", location="sea")
    await finn.gets_sms().replies("2")
    await gro.gets_sms().replies("2")
    jon.is_woken("Lifeboat 0/1")
