import unicodedata
from datetime import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from policies.plan.reading import PlanRefused, check_plan, read_plan
from policies.plan.schema import DEFAULT_LADDER, Plan
from tests.policies.plan.samples import EVERY_KEY, SMALL, only_error, with_police


def test_scalars_mean_what_a_planner_thinks():
    plan = read_plan(EVERY_KEY)
    assert (plan.id, plan.language, plan.timezone) == ("no", "no", "Europe/Oslo")
    assert {key: stage.label for key, stage in plan.stages.items()} == {"06": "off", "1": "yes"}
    assert plan.meetings["morning"].at == (time(6, 30),)
    assert [role.need for role in plan.roles.values()] == ["all", 2]
    assert (plan.roles["chief"].within, plan.roles["chief"].duties) == (5400, {"06": ("Listen",)})
    assert [step.channels for step in plan.ladder("chief")] == [("sms",), ("voice", "email"), ()]
    assert plan.radio.channels["vhf-16"].mhz == 156.8
    assert plan.locations["quay"].position == (60.39, 5.32)


@pytest.mark.parametrize("source", [SMALL, EVERY_KEY], ids=["small", "every key"])
def test_a_stored_plan_reopens_unchanged(source):
    plan = read_plan(source)
    reopened = Plan.model_validate_json(plan.model_dump_json())
    assert reopened == plan
    assert reopened.model_dump_json() == plan.model_dump_json()


SAVED = {
    "bom": SMALL.encode("utf-8-sig"),
    "bom in text": "\ufeff" + SMALL,
    "utf-16": SMALL.encode("utf-16"),
    "utf-16 without a mark": SMALL.encode("utf-16-be"),
    "windows-1252": SMALL.encode("cp1252"),
    "crlf": SMALL.replace("\n", "\r\n"),
    "cr": SMALL.replace("\n", "\r"),
    "decomposed": unicodedata.normalize("NFD", SMALL),
    "document markers": f"---\n{SMALL}---\n",
    "empty values": with_police("via:") + "phases:\nradio: ~\nlanguage: null\n",
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(form):
    assert read_plan(SAVED[form]) == read_plan(SMALL)


def titled(title):
    return f"id: a\nstages: {{b: B}}\ntitle: {title}\nroles: {{c: C}}\ncallouts: [{{roles: c}}]\n"


@pytest.mark.parametrize("title", ["Øvelse på «Blåtind» i Tromsø", "Räddning på Öland", "Þorlákshöfn, 64° N"])
def test_nordic_text_in_windows_1252_is_read(title):
    assert read_plan(titled(title).encode("cp1252")).title == title


AMBIGUOUS = {
    "mac": titled("Räddning på Öland").encode("mac_roman"),
    "mac icelandic": SMALL.encode("mac_iceland"),
    "dos": titled("Øvelse på sjøen").encode("cp865"),
    "dos, like a quotation mark": titled("Malmö").encode("cp850"),
    "polish": titled("Łódź").encode("cp1250"),
    "russian": titled("Тревога").encode("cp1251"),
    "part utf-8": titled("Sjóslys").encode("cp1252") + "# Höfn".encode(),
    "marked as utf-8": b"\xef\xbb\xbf" + SMALL.encode("cp1252"),
}


@pytest.mark.parametrize("case", AMBIGUOUS)
def test_another_code_page_is_not_guessed(case):
    error = only_error(AMBIGUOUS[case])
    assert (error.code, error.line) == ("encoding", 3)
    assert "UTF-8" in error.message


def test_own_keys_win_over_merged_ones_and_earlier_merges_over_later():
    roles = "  a: &a {label: A, need: 2}\n  b: &b {label: B, need: 3, within: 1m}\n  c: {label: C, <<: [*a, *b]}\n"
    role = read_plan(SMALL.replace("roles:\n", "roles:\n" + roles)).roles["c"]
    assert (role.label, role.need, role.within) == ("C", 2, 60)


def test_the_default_ladder_need_not_be_written():
    assert read_plan(with_police("escalation: default")).ladder("police") == DEFAULT_LADDER


def bomb(first, form):
    return f"a0: &a0 {first}\n" + "".join(f"a{n + 1}: &a{n + 1} {form(f'*a{n}')}\n" for n in range(40))


UNREADABLE = {
    "over 1 MB": (SMALL + "#" * 1_000_000, "too-large"),
    "over 1 MB in bytes only": (SMALL + "#" + "ð" * 500_000, "too-large"),
    "exploding lists": (bomb("x", lambda a: f"[{', '.join([a] * 9)}]"), "too-large"),
    "exploding merges": (bomb("{x: y}", lambda a: f"{{<<: [{', '.join([a] * 9)}]}}"), "too-large"),
    "multiplied text": (f"a: &a {'x' * 20_000}\nb: [{'*a, ' * 500}]", "too-large"),
    "recursive alias": ("a: &a [*a]", "alias"),
    "unknown alias": ("a: *b", "alias"),
    "deep": ("- " * 100_000, "too-deep"),
    "deep through aliases": (bomb("x", lambda a: f"[{a}]"), "too-deep"),
    "empty": ("# nothing\n", "empty"),
    "two plans": (f"{SMALL}---\n{SMALL}", "syntax"),
    "a spreadsheet": (b"PK\x03\x04\x14\x00", "encoding"),
    "bad escape": ('a: "\\UFFFFFFFF"', "syntax"),
    "future YAML": ("%YAML 1.9\n---\na: b", "syntax"),
    "a list": ("- a", "bad-value"),
}


@pytest.mark.parametrize("case", UNREADABLE)
def test_refuses_with_one_error(case):
    source, code = UNREADABLE[case]
    assert only_error(source).code == code


def test_extra_checks_are_reported_at_their_line():
    def no_boats(plan):
        yield ("roles", "boat"), f"{plan.label('stage', 'alert')} has no boats"

    with pytest.raises(PlanRefused, match="line 8: roles > boat: HÆTTUSTIG has no boats") as refused:
        read_plan(SMALL, no_boats)
    assert check_plan(SMALL, no_boats).errors == refused.value.findings


@settings(derandomize=True, deadline=None, max_examples=120)
@given(
    st.sampled_from([index for index, character in enumerate(EVERY_KEY) if character == ":"]),
    st.sampled_from(["", "[]", "{}", "x", "[x]", "[[x]]", "{x: y}", "[{x: y}]", "-1", "nan", '"\\ud800"', "'", "*"]),
)
def test_any_slip_gives_a_plan_or_errors_with_lines(colon, value):
    end = min(found for mark in ",}\n" if (found := EVERY_KEY.find(mark, colon)) >= 0)
    report = check_plan(f"{EVERY_KEY[:colon]}: {value}{EVERY_KEY[end:]}")
    assert (report.plan is None) == bool(report.errors)
    assert all(error.line for error in report.errors)
    if report.plan:
        assert Plan.model_validate_json(report.plan.model_dump_json()) == report.plan
