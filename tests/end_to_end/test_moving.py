"""A call-out outlives the database in which it began."""

import re

from tests.peers.mail_server import MailServer

BO, CIA = "+46701740622", "+46701740623"


async def test_a_callout_carries_on_after_copy_to_backup_and_restore(daemon, twilio, postgres, tmp_path):
    async def coming():
        return {name for name, person in (await daemon.people(incident)).items() if person["answer"] == "coming"}

    async with MailServer() as mail:
        await daemon.start(smtp=mail.settings())
        incident = await daemon.activate("distress", "red", "quay")
        link = re.search(rf"{daemon.url}/a/[\w-]+", (await mail.mail_to("anna@example.org")).text)[0]
        await twilio.text_to(BO)
        await twilio.text_us(BO, "1")
        await twilio.text_us(CIA, "Hvað\0?")  # PostgreSQL cannot store a NUL
        named = f"{incident['ref']}  LIVE  port distress red quay"

        url = postgres.empty_database()
        copying, second = await daemon.spawn("copy-to", url), await daemon.spawn("serve", TOCSIN_LISTEN="127.0.0.1:0")
        for process, cause in ((copying, "Stop it first"), (second, "Another daemon is using")):
            finished = await process.finished()
            assert (finished.code, cause in finished.err) == (1, True), finished.err
        await daemon.kill()

        assert named in await daemon.output_of("copy-to", url)
        await daemon.start(database_url=url)
        await daemon.http.post(link, data={"answer": "coming"})
        assert await coming() == {"Anna", "Bo"}

        await daemon.output_of("backup", tmp_path / "backup.db")
        await daemon.kill()
        daemon.settings["database_url"] = f"sqlite:///{tmp_path}/restored.db"
        assert named in await daemon.output_of("restore", tmp_path / "backup.db")
        await daemon.start()
        await twilio.text_us(CIA, "1")
        assert await coming() == {"Anna", "Bo", "Cia"}
        assert (await daemon.http.get(link)).status_code == 200

        await daemon.post(f"/incidents/{incident['id']}/stand-down")
        await mail.mail_to("anna@example.org", 2)
