"""`tocsin user` and `tocsin token`."""

import io
import json

import pytest

ADD = ("user", "add", "Anna", "--role", "operator")


@pytest.fixture
def pipe(monkeypatch):
    return lambda given: monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(given)))


def test_a_user_is_added_changed_and_removed(tocsin, refused, pipe):
    pipe(b"three red flares\r\n")
    assert tocsin(*ADD, "--password-stdin").out == "Added Anna as operator.\n"
    pipe(b"three red flares")
    assert "already" in refused(*ADD, "--password-stdin")
    pipe(b"two white flares")
    assert "new password" in tocsin("user", "password", "anna", "--password-stdin").out
    assert "operator" in tocsin("user", "list").out
    assert tocsin("user", "remove", "anna").code == 0
    assert json.loads(tocsin("user", "list", "--json").out) == []
    assert "no user 'anna'" in refused("user", "remove", "anna")


def test_a_password_that_will_not_do_is_refused(refused, pipe):
    for given, cause in ((b"x" * 11, "12 to"), (b"x" * 9999, "1,000"), (b"\xff" * 12, "UTF-8"), (b"a\n" * 9, "line")):
        pipe(given)
        assert cause in refused(*ADD, "--password-stdin")
    assert "--password-stdin" in refused(*ADD)


def test_a_token_is_revoked_by_id_or_by_a_name_that_is_its_alone(tocsin, refused):
    secrets = [tocsin("token", "create", "desk", "--role", "viewer").out.strip() for _ in range(2)]
    first, _ = json.loads(tocsin("token", "list", "--json").out)
    assert first["id"] in refused("token", "revoke", "desk")
    assert tocsin("token", "revoke", first["id"]).code == tocsin("token", "revoke", "desk").code == 0
    assert all(token["revoked_at"] for token in json.loads(tocsin("token", "list", "--json").out))
    assert not any(secret in tocsin("token", "list").out for secret in secrets)
    assert "No token" in refused("token", "revoke", "other")


def test_doctor_warns_before_a_token_that_can_activate_expires(tocsin):
    for name, expires in (("soon", "3d"), ("later", "30d")):
        tocsin("token", "create", name, "--role", "operator", "--expires", expires)
    said = tocsin("doctor").out
    assert ("token soon" in said, "token later" in said) == (True, False)
