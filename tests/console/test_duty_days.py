from datetime import date

from console.views.duty_calendar import days_of
from policies.readiness.watches import Watch
from rosters.wall_clock import shown

ZONE = "Europe/Stockholm"


def test_days_follow_the_wall_clock_when_it_changes():
    march, autumn = days_of("month", date(2027, 3, 9), ZONE), days_of("week", date(2027, 10, 27), ZONE)
    assert [day.date.day for day in march] == list(range(1, 32))
    hours = {str(day.date): (day.end - day.start) / 3600 for day in march + autumn}
    assert {day: length for day, length in hours.items() if length != 24} == {"2027-03-28": 23, "2027-10-31": 25}
    (part,) = autumn[-1].part_of([Watch(autumn[0].start, autumn[-1].end + 86400, 1, (), 0)])
    assert (shown(part.start, ZONE), shown(part.end, ZONE)) == ("2027-10-31 00:00", "2027-11-01 00:00")
