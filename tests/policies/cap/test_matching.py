import pytest

from adapters.cap.reading import read_document
from policies.cap.chain import Chain, Message
from policies.cap.standing import standing_of
from policies.plan.reading import check_plan, read_plan
from tests.site.alerts import alert, info
from tests.site.site import PLAN

SQUARE = "<areaDesc>Bay</areaDesc><polygon>64,-22 65,-22 65,-21 64,-21 64,-22</polygon>"
DATE_LINE = "<polygon>50,179 52,179 52,-179 50,-179 50,179</polygon>"
NO_PLACES = (
    "{id: p, title: T, language: is, stages: {a: A}, roles: {r: R}, callouts: [{roles: r}], cap: {rules: [RULE]}}"
)


def matched(pattern, *infos):
    plan = read_plan(NO_PLACES.replace("RULE", f"{{stage: a, match: {{{pattern}}}}}"))
    return standing_of(plan, Chain([Message(1, read_document(alert("w1", *infos).encode()).alert, 0)]), now=0).found


@pytest.mark.parametrize(
    ("pattern", "area", "meets"),
    [
        ("covers: [64.5, -21.5]", SQUARE, True),
        ("covers: [64.5, -20.9]", SQUARE, False),
        ("covers: [51, -179.5]", DATE_LINE, True),
        ("covers: [51, 0]", DATE_LINE, False),
        ("covers: [64.15, -21.9]", "<circle>64.2,-21.9 6</circle>", True),
        ("covers: [64.15, -21.9]", "<circle>64.2,-21.9 5</circle>", False),
        ("covers: [64.5, -21.5]", f"<circle>near here</circle><polygon>nan,1</polygon>{SQUARE}", True),
        ("area: faxaflói", "Breiðafjörður, Faxaflói", True),
        ("area: Bay", "Bayern", False),
        ("area: IS001", "<geocode><valueName>NUTS</valueName><value>IS001</value></geocode>", True),
    ],
)
def test_an_area_is_met_by_shape_name_or_code(pattern, area, meets):
    assert bool(matched(pattern, info(area=area))) is meets


def test_one_part_must_meet_the_whole_rule():
    here_mild, there_bad = info(severity="Minor", area="Bay"), info(severity="Extreme", area="Cape")
    assert matched("area: Bay, severity: extreme", here_mild, there_bad) is None


def test_the_words_are_those_of_the_plans_language_for_the_same_place():
    def icelandic(headline, area):
        return info("Stormur", headline=headline, first="<language>is-IS</language>", area=area)

    found = matched("event: Storm", info(area=SQUARE), icelandic("Annað", DATE_LINE), icelandic("Hér", SQUARE))
    assert (found.situation.text, found.situation.location) == ("Hér", "Bay")


def test_a_long_warning_is_shortened_and_not_refused():
    found = matched("", info(more=f"<instruction>{'Go inland. ' * 500}</instruction>", area="Cape, " * 100))
    assert (len(found.situation.text), len(found.situation.location)) == (1000, 120)
    assert found.situation.text.startswith("Storm at the quay. Go inland.")


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("rules: [{stage: alret, colour: red, location: sea}]", "Did you mean 'alert'"),
        ("rules: [{stage: alert, location: sea}]", "needs a 'colour'"),
        ("rules: [{stage: alert, colour: red, location: sea, automatic: yes}]", "needs a 'sender'"),
        ("rules: [{stage: alert, colour: red, location: sea, match: {event: []}}]", "this is empty"),
        ("levels: [{when: {colour: blue}, severity: minor}]", "unknown colour"),
        ("levels: [{severity: bad}]", "extreme"),
        ("sender: The port", "no space"),
    ],
)
def test_plan_check_refuses_a_rule_that_could_not_work(section, words):
    (error,) = check_plan(f"{PLAN}cap:\n  {section}\n").errors
    assert words in error.message
    assert error.line == PLAN.count("\n") + 2
