"""A deadline counts only the time that a process could have used."""

import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest
from support import all_gone

from schedcheck.problems import generate
from schedcheck.runtime.processes import Child, ProcessError
from schedcheck.verify import solve

SPIN = "import time\nend = time.process_time() + {}\nwhile time.process_time() < end: pass"
IN_A_THREAD = "import threading\nt = threading.Thread(target=exec, args=({!r}, {{}}))\n"
IN_A_THREAD += "t.start()\nt.join()"


@pytest.fixture
def child():
    child = Child()
    child.call(int)
    yield child
    child.close()


@pytest.mark.parametrize(
    "code",
    [
        "while True: pass",
        "import time; time.sleep(999)",
        "import os, signal; os.kill(os.getpid(), signal.SIGSTOP)",
    ],
)
def test_a_hang_is_still_a_hang(child, code):
    with pytest.raises(ProcessError) as caught:
        child.call(exec, code, {}, deadline=time.monotonic() + 0.1)
    assert caught.value.kind == "hang"


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="needs processor affinity")
@pytest.mark.parametrize("code", [SPIN.format(0.3), IN_A_THREAD.format(SPIN.format(0.3))])
def test_waiting_for_a_busy_processor_does_not_count(child, code):
    core = {min(os.sched_getaffinity(0))}
    child.call(os.sched_setaffinity, 0, core)
    rivals = [
        subprocess.Popen(["sh", "-c", "while :; do :; done"], start_new_session=True)
        for _ in range(3)
    ]
    try:
        for rival in rivals:
            os.sched_setaffinity(rival.pid, core)
        before = child.processor_seconds()
        child.call(exec, code, {}, deadline=time.monotonic() + 0.7)
        assert child.processor_seconds() - before > 0.25
    finally:
        for rival in rivals:
            rival.kill()
            rival.wait()


def test_time_suspended_does_not_count():
    script = (
        "import time\nfrom schedcheck.runtime.processes import Child\nchild = Child()\n"
        "child.call(int)\nchild.patient = False\nprint(flush=True)\n"
        "child.call(time.sleep, 3, deadline=time.monotonic() + 2)"
    )
    with subprocess.Popen([sys.executable, "-P", "-c", script], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        time.sleep(0.3)
        process.send_signal(signal.SIGSTOP)
        time.sleep(2.2)
        process.send_signal(signal.SIGCONT)
        assert process.wait(60) == 0


def test_finished_threads_leave_no_process():
    before, started = set(psutil.Process().children()), set()

    def work():
        solve(generate("tardy-jobs", 4), "milp")
        started.update(set(psutil.Process().children()) - before)

    threads = [threading.Thread(target=work) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(started) >= 6
    assert all_gone(started)
