"""A page as its reader sees it, and a date as they would type it."""

import html
import re
from datetime import UTC, datetime


def words_of(response):
    """Markup that a user typed survives this only if the page escaped it."""
    assert response.status_code == 200, response.text
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


async def words(browser, address):
    return words_of(await browser.get(address))


def day_after(site, days):
    return datetime.fromtimestamp(site.clock.now() + days * 86400, UTC).date().isoformat()
