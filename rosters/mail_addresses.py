"""Whether a mail came from the address that the roster has for someone."""

from contextlib import suppress


def is_same_mailbox(sender: str, theirs: str | None) -> bool:
    """Mail to `anna+rescue@` is answered from `anna@`."""
    local, _, domain = sender.strip().lower().rpartition("@")
    their_local, _, their_domain = (theirs or "").strip().lower().rpartition("@")
    is_same_name = bool(local) and local in (their_local, their_local.partition("+")[0])
    return is_same_name and _in_ascii(domain) == _in_ascii(their_domain)


def mailbox_name(address: str) -> str:
    """What all addresses of one mailbox have in common."""
    return address.strip().lower().rpartition("@")[0].partition("+")[0]


def _in_ascii(domain: str) -> str:
    with suppress(UnicodeError):
        return domain.encode("idna").decode()
    return domain
