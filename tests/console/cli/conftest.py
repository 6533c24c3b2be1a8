import os
import sys

import pytest

from console.cli.main import main
from tests.peers.daemon import Finished
from tests.peers.loopback import HOST, free_port


@pytest.fixture
def tocsin(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, in an empty folder. An internal error fails the test."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("TOCSIN_")}
    monkeypatch.chdir(tmp_path)

    def run(*words, **variables):
        nobody_listens = f"http://{HOST}:{free_port()}"
        with monkeypatch.context() as patch:
            patch.setattr(
                os, "environ", inherited | {"TOCSIN_TRACEBACK": "1", "TOCSIN_URL": nobody_listens} | variables
            )
            patch.setattr(sys, "argv", ["tocsin", *map(str, words)])
            with pytest.raises(SystemExit) as ended:
                main()
        code, (out, err) = ended.value.code, capsys.readouterr()
        return Finished(1, out, f"{err}{code}\n") if isinstance(code, str) else Finished(code or 0, out, err)

    return run


@pytest.fixture
def refused(tocsin):
    """Runs a command that must fail, and returns what it said."""

    def run(*words, **variables):
        finished = tocsin(*words, **variables)
        assert finished.code != 0
        assert finished.out == ""
        return finished.err

    return run
