"""The board's other dialogs and one-click actions."""

import re
from datetime import UTC, datetime, timedelta

from playwright.async_api import expect

from tests.browser.windows import IN_CHROMIUM, alarm, dialog_from, person, press, role, send

pytestmark = IN_CHROMIUM


def in_hours(hours):
    return f"{datetime.now(UTC) + timedelta(hours=hours):%H:%M}"  # Reykjavik keeps UTC


async def test_one_person_from_answer_to_check_out(page, board):
    await board()
    bo = person(page, "Bo Lind")
    dialog = await dialog_from(bo, "⋯")
    await send(dialog, "Not coming")
    await expect(bo).to_contain_text("Not coming")
    dialog = await dialog_from(bo, "⋯")
    await dialog.get_by_label("Minutes until arrival").fill("40")
    await dialog.get_by_role("button", name="Coming", exact=True).click()
    await expect(bo).to_contain_text(re.compile(r"ETA (39|40)\smin"))
    await press(bo, "Check in")
    await expect(bo).to_contain_text("Arrived")

    section = await dialog_from(bo, "⋯", "Record a status")
    await section.get_by_label("Status").select_option("need_help")
    await section.get_by_label("What they said").fill("Crowd at gate 2")
    await send(section, "Record")
    await expect(alarm(page, "Bo Lind NEEDS HELP")).to_contain_text("Crowd at gate 2")
    await press(bo, "Check out")
    await expect(bo).to_contain_text("Checked out")

    dialog = await dialog_from(page, "Check a unit in")
    await dialog.get_by_label("Call sign").fill("Magni")
    await dialog.get_by_label("Type").fill("tug")
    await send(dialog, "Check in")
    dialog = await dialog_from(page.locator("#units"), "Status")
    await dialog.get_by_label("People aboard").fill("3")
    await send(dialog, "On scene")
    await expect(page.locator("#units li")).to_contain_text(re.compile(r"tug · 3 aboard.*On scene", re.DOTALL))
    for button, count in (("Tick", "1 of 1 done"), ("Untick", "0 of 1 done")):
        await press(page.locator("#duties"), button)
        await expect(page.locator("#duties")).to_contain_text(count)


async def test_handing_over_releasing_and_adding_people(page, port, board):
    incident = await board()
    await port.replies("Anna", incident, "yes")
    section = await dialog_from(person(page, "Anna Ek"), "⋯", "Hand their post over")
    await section.get_by_label("People").select_option(label="Jon Borg · Harbour")
    await send(section, "Hand over")
    await expect(person(page, "Jon Borg")).to_contain_text("Command")

    await send(await dialog_from(person(page, "Cia Holm"), "⋯", "Release"), "Release this person")
    await expect(person(page, "Cia Holm")).to_contain_text("Released")

    section = await dialog_from(page.locator("#people"), "Add a person", "not on the roster")
    await section.get_by_label("Role").select_option("police")
    await section.get_by_label("Name").fill("Kim Ås")
    await section.get_by_label("Phone").fill("12")
    await press(section, "Call this person")
    await expect(section.get_by_role("alert")).to_contain_text("phone", ignore_case=True)
    await section.get_by_label("Phone").fill("+46701740641")
    await send(section, "Call this person")
    await expect(person(page, "Kim Ås")).to_contain_text("Police")


async def test_adding_resizing_messaging_and_releasing_a_role(page, port, board):
    incident = await board()
    dialog = await dialog_from(page, "Add a role")
    await dialog.get_by_label("Role").select_option("hospital")
    await send(dialog, "Call 1, update 0")
    await port.replies("Hans", incident, "yes")

    dialog = await dialog_from(role(page, "hospital"), "⋯")
    await dialog.get_by_label("Need").fill("3")
    await send(dialog, "Save")
    await expect(role(page, "hospital").locator(".number")).to_have_text(["3", "1", "0", "2"])

    dialog = await dialog_from(role(page, "hospital"), "⋯")
    await dialog.get_by_role("combobox", name="Order").select_option("stand-by")
    await dialog.get_by_label("A short order").fill("Wait in the ward")
    await send(dialog, "update 1")
    await expect(person(page, "Hans Dal")).to_contain_text("Standing by")
    dialog = await dialog_from(role(page, "hospital"), "⋯")
    await expect(dialog.get_by_label("A short order")).to_have_value("Wait in the ward")
    await dialog.get_by_role("combobox", name="Order").select_option("go")
    await expect(dialog.locator(".message").first).to_contain_text("Gate 2")
    await expect(dialog.locator(".message").first).not_to_contain_text("Wait in the ward")
    await send(dialog, "update 1")

    dialog = await dialog_from(page, "Message")
    await dialog.get_by_label("Text").fill("Twelve stretchers")
    await dialog.get_by_label("Hospital").check()
    await send(dialog, "Send the message")
    await port.gets("Hans", "Twelve stretchers")

    await send(await dialog_from(role(page, "hospital"), "⋯", "Release"), "Release this role")
    await expect(role(page, "hospital")).to_contain_text("Released")
    assert not any("stretchers" in text for text in await port.texts_to("Bo"))


async def test_meetings_and_status_calls(page, board):
    await board()
    dialog = await dialog_from(page, "Add a meeting")
    await dialog.get_by_label("Title").fill("Briefing")
    await dialog.get_by_label("Time in").fill(first := in_hours(1))
    await dialog.get_by_label("Agenda").fill("Weather\nCasualties")
    await send(dialog, "Add the meeting")
    meeting = page.locator("#rhythm li:not(.gone)", has_text="Briefing")
    await expect(meeting).to_contain_text(first)
    dialog = await dialog_from(meeting, "Move")
    await dialog.get_by_label("Time in").fill(later := in_hours(2))
    await send(dialog, "Move the meeting")
    await expect(meeting).to_contain_text(later)
    await press(meeting, "Skip")
    await expect(meeting).to_have_count(0)

    dialog = await dialog_from(page, "Add a check")
    await dialog.get_by_label("Title").fill("Cordons")
    await dialog.get_by_label("Every").fill("15m")
    await dialog.get_by_label("Police").check()
    await send(dialog, "Add the check")
    check = page.locator("#rhythm li", has_text="Cordons")
    dialog = await dialog_from(check, "Interval")
    await dialog.get_by_label("Every").fill("45m")
    await send(dialog, "Set the interval")
    await expect(check).to_contain_text("every 45m")
    await send(await dialog_from(check, "Interval"), "Stop these status calls")
    await expect(check).to_contain_text("stopped")


async def test_patches_and_channels(page, board):
    await board("distress", "red", "sea")
    patch = page.locator("#radio li").first
    await press(alarm(page, "The patch"), "It is up")
    await expect(patch).to_contain_text("✓ Up")
    await press(patch, "It is down")
    await expect(patch).to_contain_text("Down")
    await press(patch, "It is up")
    await expect(patch).to_contain_text("✓ Up")

    dialog = await dialog_from(page, "Change a channel")
    await dialog.locator("[name=from]").select_option("vhf-16")
    await dialog.locator("[name=to]").select_option("vhf-6")
    await send(dialog, "Change and tell")
    await expect(page.locator("#radio .facts")).to_contain_text("VHF 6")
