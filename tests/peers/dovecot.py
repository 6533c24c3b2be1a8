"""A real IMAP server (Dovecot). Any user name logs in with PASSWORD, and has a mailbox of its own."""

import grp
import imaplib
import os
import pwd
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from tests.peers.loopback import HOST, Certificates, free_port, memory_disk, require_program

PASSWORD = "hunter2"

CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/run
log_path = {folder}/log
protocols = imap
listen = {host}
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
disable_plaintext_auth = no
auth_mechanisms = plain xoauth2
auth_failure_delay = 0
default_login_user = {user}
default_internal_user = {user}
default_internal_group = {group}
first_valid_uid = 1
mail_location = maildir:{folder}/mail/%u
mail_fsync = never
# A token is checked as a password is, so the one that a test gives out has to be PASSWORD.
passdb {{
  driver = static
  args = password={password} nodelay=y
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""


class Dovecot:
    def __enter__(self):
        program = require_program("dovecot")
        self.port, self.tls_port = free_port(), free_port()
        # It will not serve mail as root, and other users cannot enter pytest's folders.
        self.folder = folder = Path(tempfile.mkdtemp(dir=memory_disk()))
        user = pwd.getpwnam("nobody") if os.getuid() == 0 else pwd.getpwuid(os.getuid())
        folder.chmod(0o755)
        (folder / "mail").mkdir()
        os.chown(folder / "mail", user.pw_uid, user.pw_gid)
        self.ca_file = Certificates(folder).ca_file
        owner = {"user": user.pw_name, "group": grp.getgrgid(user.pw_gid).gr_name}
        (folder / "conf").write_text(CONFIGURATION.format(host=HOST, password=PASSWORD, **owner, **vars(self)))
        self._process = subprocess.Popen([program, "-F", "-c", folder / "conf"])
        while self._process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex((HOST, self.port)) == 0:
                    return self
            time.sleep(0.01)
        raise AssertionError("Dovecot did not start")

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)

    def settings(self, user, **changes):
        return {"host": HOST, "port": self.port, "tls": "none", "username": user, "password": PASSWORD} | changes

    def client(self, user):
        client = imaplib.IMAP4(HOST, self.port, timeout=15)
        client.login(user, PASSWORD)
        return client
