"""Runs a command under the unit's limits on system calls, address families and memory, as systemd would set them."""

import ctypes
import errno
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

UNIT = Path(__file__).parents[2] / "systemd/tocsin.service"
ALLOW, FAIL = 0x7FFF0000, 0x50000
EQUAL, MASKED_EQUAL = 4, 7
WRITE, EXECUTE = 2, 4

seccomp = ctypes.CDLL("libseccomp.so.2")
seccomp.seccomp_init.restype = ctypes.c_void_p


def setting(name):
    return " ".join(re.findall(rf"^{name}=(.*)", UNIT.read_text(), re.MULTILINE)).split()


def allowed_calls():
    listing = subprocess.run(["systemd-analyze", "syscall-filter"], capture_output=True, text=True, check=True).stdout
    groups = {name: re.sub("#.*", "", body).split() for name, body in re.findall(r"(?m)^(@\S+)\n((?: .*\n)+)", listing)}

    def calls(name):
        return {call for member in groups[name] for call in calls(member)} if name in groups else {name}

    allowed = set()
    for word in setting("SystemCallFilter"):
        allowed = allowed - calls(word[1:]) if word[0] == "~" else allowed | calls(word)
    return allowed


def load(otherwise, action, rules):
    """Each rule is a call's name, perhaps followed by an argument's place, a comparison and its two values."""
    context = ctypes.c_void_p(seccomp.seccomp_init(otherwise))
    for name, *test in rules:
        compared = (ctypes.c_uint64 * 3)(test[0] | test[1] << 32, *test[2:]) if test else None
        number = seccomp.seccomp_syscall_resolve_name(name.encode())
        seccomp.seccomp_rule_add_array(context, action, number, int(bool(test)), compared)
    assert seccomp.seccomp_load(context) == 0


if __name__ == "__main__":
    allowed, families = allowed_calls(), {getattr(socket, name) for name in setting("RestrictAddressFamilies")}
    load(ALLOW, FAIL | errno.EAFNOSUPPORT, [("socket", 0, EQUAL, one, 0) for one in set(range(64)) - families])
    if setting("MemoryDenyWriteExecute") == ["yes"]:
        masks = {"mmap": WRITE | EXECUTE, "mprotect": EXECUTE, "pkey_mprotect": EXECUTE}
        load(ALLOW, FAIL | errno.EPERM, [(name, 2, MASKED_EQUAL, mask, mask) for name, mask in masks.items()])
    load(FAIL | errno.EPERM, ALLOW, [(name,) for name in allowed])
    os.execvpe(sys.argv[1], sys.argv[1:], os.environ | {"HOME": "/nonexistent"})
