"""Forms from the terminal, against a real daemon."""

import json


async def test_lists_are_reissued_and_forms_exported_after_the_stand_down(daemon, tmp_path):
    await daemon.start(sandbox={})
    incident = await daemon.activate("alert")
    await daemon.output_of("incident", "answer", "anna", "arrived")
    await daemon.output_of("incident", "reissue", "205A")
    await daemon.output_of("stand-down")

    await daemon.output_of("export", "205a", "--output", str(tmp_path / "contacts.csv"))
    assert all(part in (tmp_path / "contacts.csv").read_text("utf-8") for part in ("Command,Anna Ek", "Issue,No. 1"))
    assert json.loads(await daemon.output_of("export", "report", incident["ref"], "--format", "json"))["roles"][0][
        "have"
    ]
    refused = await daemon.run("export", "203", "--output", str(tmp_path / "list.pdf"))
    assert refused.code == 1
    assert "print the HTML" in refused.err
