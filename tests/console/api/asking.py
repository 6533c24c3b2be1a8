"""What the API's tests share."""

ALERT = {"plan": "port", "stage": "alert", "colour": "green", "location": "quay", "drill": False}


async def post(site, path, content, **headers):
    """Bytes as they are, which a JSON encoder would not let through."""
    headers = {"Authorization": f"Bearer {site.tokens['admin']}", "Content-Type": "application/json"} | headers
    response = await site.http.post(f"/api/v1{path}", content=content, headers=headers)
    await site.settle()
    return response


def problem(response, status):
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    document = response.json()
    assert document["status"] == status
    assert all(document[member] for member in ("type", "title", "detail"))
    return document


async def assert_nothing_happened(site):
    assert site.carrier.sent == []
    assert (await site.api("/incidents"))["incidents"] == []
