import pytest

from channels.media.email import word_email
from channels.media.sms import word_sms
from channels.media.voice import word_call
from channels.wording.segments import count_segments
from channels.wording.templates import VARIABLES, check_templates
from tests.channels.notices import AGENCY, LINK, harbour, notice

ANSWER = "Reply K47 1=coming 2=no 3=only if needed"


def plan_with(messages):
    """Past the schema, as a stored plan that an earlier check let through would be."""
    return harbour().model_copy(update={"messages": messages})


def test_a_headline_serves_every_medium_and_language():
    plan = plan_with({"headline": "{{ stage }} {{ area }} {{ colour }} Sjóslys {{ location }}"})
    assert list(check_templates(plan)) == []
    assert word_sms(plan, notice(language="is")).startswith("ALERT Innan hafnar RED Sjóslys Sundahöfn\n")
    assert word_email(plan, notice(location="Pier"), LINK).subject == "ALERT RED Sjóslys Pier (K47)"
    assert "\nAlert Innan hafnar Red Sjóslys Sundahöfn.\n" in word_call(plan, notice())


def test_precedence():
    keys = ["callout.sms.en", "callout.en", "callout.sms", "callout"]
    for first, key in enumerate(keys):
        assert word_sms(plan_with({each: each for each in keys[first:]}), notice()).splitlines()[0] == key


def test_another_language_gets_its_own_template_or_the_built_in_words():
    plan = plan_with({"callout": "Come now", "callout.sv": "Kom nu"})
    assert word_sms(plan, notice(language="sv")).startswith("Kom nu\n")
    assert word_sms(plan, notice(language="no")) == word_sms(harbour(), notice(language="no"))


def test_what_a_template_leaves_out_is_put_back():
    plan = plan_with({"callout": "Come now{% if stage_id == 'distress' %} {{ relays }} {{ answer }}{% endif %}"})
    callout = notice(relays=AGENCY, drill=True)
    lines = ["EXERCISE", "Come now", "Go to: Gate 4", "Fire on deck 3", "Notify: Environment agency", ANSWER, LINK]
    assert word_sms(plan, callout, LINK).splitlines() == [*lines, "EXERCISE"]
    assert word_call(plan, callout).endswith("only if needed.\nEXERCISE.")
    mail = word_email(plan, callout, LINK)
    assert all(part in mail.text for part in ("Come now", "Fire on deck 3", "Prepare cordons", LINK))


def test_what_a_template_says_is_not_repeated():
    plan = plan_with({"callout": "{{ text | upper }} at {{ muster }}. Tell {{ relays }}. {{ answer }}"})
    assert word_sms(plan, notice(relays=AGENCY)) == f"FIRE ON DECK 3 at Gate 4. Tell Environment agency. {ANSWER}"


@pytest.mark.parametrize("order", ["stand-by", "inform"])
def test_a_template_that_knows_no_orders_serves_only_those_who_go(order):
    plan = plan_with({"callout": "Come to {{ muster }}. Reply 1 if coming", "callout.subject": "Come now"})
    held = notice(order=order, go_to="")
    assert word_sms(plan, held) == word_sms(harbour(), held)
    assert word_call(plan, held) == word_call(harbour(), held)
    assert word_email(plan, held, LINK) == word_email(harbour(), held, LINK)
    assert word_sms(plan, notice(go_to="Berth 4", order_text="Launch")).startswith(
        "Come to Berth 4. Reply 1 if coming\nLaunch\n"
    )


def test_an_order_that_a_template_leaves_out_comes_before_it():
    source = "{{ headline }}{% if order_id == 'go' %} {{ order }} {{ go_to }}{% endif %}"
    plan = plan_with({"callout": source, "callout.subject": source})
    held = notice(order="stand-by", order_text="Dress", go_to="Base", first_report=(("hazards", "Gas"),))
    lines = [
        "STAND BY. Be ready to go.",
        "ALERT RED Sundahöfn",
        "Dress",
        "Wait at: Base",
        "Fire on deck 3",
        "Hazards: Gas",
    ]
    assert word_sms(plan, held).splitlines()[:-1] == lines
    mail = word_email(plan, held, LINK)
    assert mail.subject == "STAND BY: ALERT RED Sundahöfn (K47)"
    assert "\n\n".join(lines) in mail.text


def test_a_template_may_place_the_order_itself():
    plan = plan_with(
        {"callout": "{{ order }} {{ order_text }} @{{ go_to }} {{ first_report }} / {{ duties }} {{ ref }}"}
    )
    told = notice(text="", order="inform", order_text="Listen", go_to="Desk", first_report=(("hazards", "Gas"),))
    assert word_sms(plan, told) == "FOR INFORMATION. No reply needed. Listen @Desk Hazards: Gas / Prepare cordons K47"


def test_a_call_ends_with_the_keys_wherever_the_template_puts_them():
    assert word_call(plan_with({"callout": "{{ answer }} Come now"}), notice()).splitlines()[-1].startswith("Press 1")


def test_no_template_makes_a_stand_down_look_like_a_callout():
    assert word_sms(plan_with({"stand_down": "{{ stage }}"}), notice("stand_down")) == "STAND DOWN\nALERT\nRef K47"
    assert word_sms(plan_with({"stand_down": "Stand down {{ ref }}"}), notice("stand_down")) == "Stand down K47"


def test_text_is_shortened_inside_a_template():
    sms = word_sms(plan_with({"callout": "{{ go_to }} <{{ text }}> {{ answer }}"}), notice(text="Fire aft " * 100))
    assert sms.endswith(f"(...)> {ANSWER}")
    assert count_segments(sms) == 4


def test_the_operators_text_is_never_evaluated():
    text = "{{ 7 * 7 }} {% if %} {ref} {0}"
    assert text in word_sms(plan_with({"callout": "{{ text }}"}), notice(text=text))
    assert "{ref}" in word_sms(harbour(), notice(location="{ref}"))


def test_every_variable_that_passes_the_check_can_be_filled_in():
    plan = plan_with({"callout": "Own " + " ".join(f"{{{{ {name} }}}}" for name in VARIABLES)})
    assert list(check_templates(plan)) == []
    for message in (word_sms(plan, notice()), word_call(plan, notice()), word_email(plan, notice(), LINK).text):
        assert "Own " in message


@pytest.mark.parametrize("source", ["{{ nothing }}", "{% if", "{{ note }}", "{{ 'a' in (note == '') }}", "x" * 1700])
def test_a_template_that_fails_gives_way_to_the_built_in_wording(source):
    assert word_sms(plan_with({"callout": source}), notice()) == word_sms(harbour(), notice())


@pytest.mark.parametrize(
    ("key", "source", "fault"),
    [
        ("calout.sms", "Come", "'callout.sms'"),
        ("headline.sms", "Come", "Unknown message"),
        ("callout", "{{ color }}", "'colour'"),
        ("headline", "{{ answer }}", "Unknown variable 'answer'"),
        ("headline", "{{ go_to }}", "the same for every reader"),
        ("callout", "{{ time }}", "no variable for a time"),
        ("callout", "{{ place }}", "own place is 'go_to'"),
        ("callout", "{{ self }}", "Unknown variable"),
        ("callout", " ", "empty"),
        ("callout", "a\n{{ stage", "Syntax error on line 2"),
        ("callout", "{% for c in text %}x{% endfor %}", "a loop"),
        ("callout", "{{ 9 ** 9 ** 9 }}", "arithmetic"),
        ("callout", "{{ text * 99 }}", "arithmetic"),
        ("callout", "{{ range(9) }}", "a call"),
        ("callout", "{{ text.__class__ }}", "an attribute"),
        ("callout", "{{ text['a'] }}", "an index"),
        ("callout", "{% set a = text ~ text %}", "an assignment"),
        ("callout", "{% include 'a' %}", "include"),
        ("callout", "{{ text | center(99) }}", "filter 'center'"),
        ("callout", "{{ text | trim('a') }}", "no arguments"),
        ("callout", "{{ 'a' in 1 }}", "cannot be filled in"),
        ("callout", "{{" + "(" * 900 + "text" + ")" * 900 + "}}", "too deeply"),
        ("callout", "x" * 2001, "the limit is 2,000"),
        ("callout", "STOP to decline", "opting out"),
        ("callout", "Svar med 'stop'", "opting out"),
        ("callout", "{{ 'Reply help' }}", "opting out"),
    ],
    ids=lambda value: value[:24],
)
def test_faults_are_named_at_load(key, source, fault):
    [(path, message)] = check_templates(plan_with({key: source}))
    assert path == ("messages", key)
    assert fault in message


def test_ordinary_words_are_no_invitation():
    assert list(check_templates(plan_with({"callout": "We need help at the east end. Stop at the gate."}))) == []
