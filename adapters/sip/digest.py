"""The answer to a PBX's digest challenge (RFC 3261, 22.4 and RFC 8760), for checking the login."""

import hashlib
import re
import secrets

_CHALLENGE = re.compile(r"^(WWW|Proxy)-Authenticate *: *Digest +(.*(?:\n[ \t].*)*)", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r'([\w-]+) *= *(?:"([^"\r\n]*)"|([^\s,]+))')
_HASHES = {"MD5": hashlib.md5, "SHA-256": hashlib.sha256}


def answer(head: str, method: str, uri: str, username: str, password: str) -> str | None:
    """Returns a header that answers the first challenge in a response's head that can be answered."""
    for asker, text in _CHALLENGE.findall(head):
        asked = {name.lower(): quoted or bare for name, quoted, bare in _FIELD.findall(text)}
        algorithm = asked.get("algorithm", "MD5").upper()
        if algorithm not in _HASHES:
            continue
        realm, nonce, ours = asked.get("realm", ""), asked.get("nonce", ""), secrets.token_hex(8)
        has_qop = "auth" in re.split(r"[ ,]+", asked.get("qop", ""))
        login, request = _hash(algorithm, username, realm, password), _hash(algorithm, method, uri)
        proof = _hash(algorithm, login, nonce, *(("00000001", ours, "auth") if has_qop else ()), request)
        fields = f'username="{username}", realm="{realm}", nonce="{nonce}", uri="{uri}", response="{proof}"'
        fields += f", algorithm={algorithm}"
        fields += f', qop=auth, nc=00000001, cnonce="{ours}"' if has_qop else ""
        fields += f', opaque="{asked["opaque"]}"' if "opaque" in asked else ""
        return f"{'Proxy-' if asker.lower() == 'proxy' else ''}Authorization: Digest {fields}"
    return None


def _hash(algorithm: str, *parts: str) -> str:
    return _HASHES[algorithm](":".join(parts).encode()).hexdigest()
