"""A Dask scheduler and its workers on loopback, in a folder that lacks the user's files."""

import json
import os
import subprocess
import sys

from support import wait_until

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def _start(self, *arguments, **variables):
        log = self.folder / f"dask-{len(self.processes)}.log"
        with log.open("w") as stream:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *arguments, *LOOPBACK],
                cwd=self.folder,
                env=os.environ | variables,
                stdout=stream,
                stderr=stream,
            )
        self.processes.append(process)
        return process, log

    def __enter__(self):
        file = self.folder / "scheduler.json"
        self.scheduler, _ = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        try:
            wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        except BaseException:
            self.__exit__()
            raise
        self.address = json.loads(file.read_text())["address"]
        return self

    def add_worker(self, **variables):
        arguments = ["worker", self.address, "--nthreads", "1", "--no-nanny"]
        worker, log = self._start(*arguments, **variables)
        wait_until(lambda: "Registered to" in log.read_text())
        return worker

    def __exit__(self, *error):
        for process in self.processes:
            process.kill()
            process.wait()
