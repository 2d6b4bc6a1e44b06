"""Run a command, and write its wall time and peak memory to a file.

A child inherits its parent's peak memory, so the parent has to be this small program.
Usage: launcher.py REPORT LIMIT COMMAND...
"""

import os
import signal
import sys
import time

report, limit, *command = sys.argv[1:]
start = time.perf_counter()
child = os.posix_spawnp(command[0], command, os.environ)
signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
signal.setitimer(signal.ITIMER_REAL, float(limit))
_, status, usage = os.wait4(child, 0)
signal.setitimer(signal.ITIMER_REAL, 0)
seconds = time.perf_counter() - start
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
descriptor = os.open(report, os.O_WRONLY)
os.write(descriptor, f"{seconds} {peak} {os.waitstatus_to_exitcode(status)}".encode())
