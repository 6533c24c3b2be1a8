"""What several nodes make of one provider."""

from msgspec.structs import replace

from policies.delivery.judgement import PROBE_COUNTS_FOR, note_failed_probe, note_good_probe
from policies.state.incident import Moment
from rosters.roster import Roster


def test_one_nodes_good_probes_end_no_outage_until_the_others_failed_probe_is_old():
    moment = Moment(6000.0, Roster())
    note_failed_probe(moment, "national", "sms", "first", "No connection")
    note_good_probe(replace(moment, now=moment.now + PROBE_COUNTS_FOR - 1), "national", "sms", "second", True)
    assert list(moment.outages) == ["national sms"]
    note_good_probe(replace(moment, now=moment.now + PROBE_COUNTS_FOR + 60), "national", "sms", "second", True)
    assert not moment.outages
