"""``server.py CHECKOUT ADDRESS`` imports the package, and forks a command for each client."""

import gc
import importlib
import marshal
import os
import pkgutil
import signal
import socket
import socketserver
import sys
import threading
import time
import tomllib
import traceback
from contextlib import suppress
from pathlib import Path

checkout, address = sys.argv[1:]
sys.path.insert(0, checkout)
session = importlib.import_module("cgatools.cli.session")
for module in pkgutil.walk_packages([f"{checkout}/cgatools"], "cgatools."):
    importlib.import_module(module.name)
SCRIPTS = tomllib.loads(Path(checkout, "pyproject.toml").read_text())["project"]["scripts"]
PARENT = os.getppid()


def become(command, folder, environment, streams):
    """Run the command in this process, and end it."""
    session.STARTED, sys.argv, status = time.monotonic(), command, 1
    try:
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
            os.close(stream)
        sys.stdin = os.fdopen(0, closefd=False)  # The server's own has taken it to be a file.
        os.chdir(folder)
        os.environ.clear()
        os.environ.update(environment)
        sys.modules[SCRIPTS[Path(command[0]).name].removesuffix(":main")].main()
    except SystemExit as ending:
        sys.stdout.flush()
        status = ending.code or 0
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(status)


class Command(socketserver.StreamRequestHandler):
    def handle(self):
        streams = socket.recv_fds(self.request, 1, 3)[1]
        request = marshal.load(self.rfile)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        if not (child := os.fork()):
            become(*request, streams)
        threading.Thread(target=self.pass_on_signals, args=[child], daemon=True).start()
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        with suppress(OSError):
            self.wfile.write(b"%d" % status)
        os._exit(0)

    def pass_on_signals(self, child):
        with suppress(OSError):
            while number := self.rfile.read(1):
                os.kill(child, number[0])
            os.kill(child, signal.SIGKILL)  # The client was killed.


class Server(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    def service_actions(self):
        super().service_actions()
        if os.getppid() != PARENT:
            sys.exit()


gc.freeze()
signal.signal(signal.SIGTERM, lambda *_: sys.exit())
with Server(address, Command) as server:
    print("ready", flush=True)
    server.serve_forever()
