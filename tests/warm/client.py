"""``client.py ADDRESS LAUNCHER [ARGUMENT...]`` has the server run a command, and ends alike."""

# The C modules, since importing their wrappers would triple this script's time.
import _signal as signal
import _socket as socket
import marshal
import os
import struct
import sys

address, *command = sys.argv[1:]
if any("/dev/fd/" in word for word in command):  # Only three streams are handed over.
    os.execvp(command[0], command)

PASSED_ON = signal.SIGINT, signal.SIGTERM
signal.pthread_sigmask(signal.SIG_BLOCK, PASSED_ON)  # Until they can be.
server = socket.socket(socket.AF_UNIX)
server.connect(address)
server.sendmsg([b"."], [(socket.SOL_SOCKET, socket.SCM_RIGHTS, struct.pack("3i", 0, 1, 2))])
server.sendall(marshal.dumps((command, os.getcwd(), dict(os.environ))))
server.settimeout(3600)  # Only a socket with a timeout can take the signals' numbers.
signal.set_wakeup_fd(server.fileno())
for number in PASSED_ON:
    signal.signal(number, lambda *_: None)
signal.pthread_sigmask(signal.SIG_UNBLOCK, PASSED_ON)
status = int(server.recv(16))
if status < 0:
    if -status != signal.SIGKILL:
        signal.signal(-status, signal.SIG_DFL)
    os.kill(os.getpid(), -status)
os._exit(status)
