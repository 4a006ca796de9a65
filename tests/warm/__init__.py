"""Commands without their imports, which take longer than most tests' work.

A server imports everything once, and forks for each command. A command is still a process of
its own, with the caller's streams, folder and environment. What depends on how Python starts,
such as the hash seed or the order of imports, must be tested through ``bin/``.
"""

import atexit
import shlex
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent
BIN = HERE.parent.parent / "bin"


@cache
def warm_bin():
    """Return a folder that stands in for ``bin/``. Its ``launch`` is a prefix for Make's LAUNCH."""
    folder = Path(tempfile.mkdtemp(prefix="cga-"))
    address = folder / "socket"
    command = [sys.executable, "-P", HERE / "server.py", BIN.parent, address]
    server = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
    atexit.register(lambda: (server.terminate(), server.wait(), shutil.rmtree(folder)))
    assert server.stdout.readline() == b"ready\n"
    client = [sys.executable, "-I", "-S", HERE / "client.py", address]
    for tool in BIN.iterdir():
        words = {"launch": client, "cga-step": [tool]}.get(tool.name, [*client, tool])
        (folder / tool.name).write_text(f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n')
        (folder / tool.name).chmod(0o755)
    return folder
