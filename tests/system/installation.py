"""An installation whose commands run as real processes."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress


class Installation:
    def __init__(self, folder):
        self.folder = folder
        self.command = [sys.executable, "-m", "cedrs"]
        self.environment = os.environ | {"CEDRS_DATA_DIR": str(folder / "data")}
        for name in ("DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE"):
            self.environment.pop(name, None)
        self._processes = []

    def run(self, *arguments, check=True):
        done = subprocess.run(
            [*self.command, *map(str, arguments)],
            **self._options(),
            capture_output=True,
            timeout=300,
            check=False,
        )
        assert not (check and done.returncode), done.stderr
        return done

    def start(self, *arguments):
        process = subprocess.Popen(
            [*self.command, *map(str, arguments)],
            **self._options(),
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self._processes.append(process)
        return process

    def stop_all(self):
        for process in self._processes:
            kill_with_children(process)
            process.stdout.close()

    def _options(self):
        return {"env": self.environment, "cwd": self.folder, "text": True}


def kill_with_children(process):
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def wait_until(condition, what):
    deadline = time.monotonic() + 300
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.1)
    return result
