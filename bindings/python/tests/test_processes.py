import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import shoal

ENDLESS = 4_000_000_000
PATIENCE_SECONDS = 120


def test_ctrl_c_stops_the_work_and_the_bar_is_drawn():
    script = f"""
import shoal, sys
sys.modules["ipykernel"] = sys  # as in a notebook, which redraws a line
try:
    shoal.run(replicates={ENDLESS})
except KeyboardInterrupt:
    print(shoal.run(replicates=10).replicates)
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as child:
        try:
            bar = child.stderr.read1()
            child.send_signal(signal.SIGINT)
            out, _ = child.communicate(timeout=PATIENCE_SECONDS)
        finally:
            child.kill()
    assert out == b"10\n"
    assert bar.startswith(b"\r[.") and b" left" in bar


def test_ctrl_c_stops_work_that_makes_no_progress():
    impassable = {"filter.cv": [50, 51], "max_attempts": 1e8}
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        shoal.run(settings=impassable)


@pytest.mark.parametrize("replicates", [1, ENDLESS])
def test_the_interpreter_exits_cleanly_while_a_daemon_thread_is_in_a_call(replicates):
    script = f"""
import shoal, sys, threading, time

class SlowToFinalise:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)

def work():
    while True:
        shoal.run(replicates={replicates}, progress=lambda share: started.set())

started = threading.Event()
threading.Thread(target=work, daemon=True).start()
started.wait()
sys.modules["slow"] = SlowToFinalise()
"""
    child = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", script],
        capture_output=True,
        timeout=PATIENCE_SECONDS,
        check=False,
    )
    assert (child.returncode, child.stderr) == (0, b"")


def test_a_function_gets_the_progress_and_can_stop_the_work():
    shares = []
    shoal.run(replicates=20_000, progress=shares.append)
    assert shares == sorted(set(shares)) and shares[-1] == 1

    def give_up(share):
        raise TimeoutError

    threads = len(os.listdir("/proc/self/task"))
    with pytest.raises(TimeoutError):
        shoal.run(replicates=ENDLESS, progress=give_up)
    assert len(os.listdir("/proc/self/task")) <= threads


def test_other_threads_run_meanwhile():
    # Work that makes no progress calls no Python, so the second thread needs the GIL to have been let go.
    script = """
import os, shoal, threading, time
impassable = {"filter.cv": [50, 51], "max_attempts": 1e8}
threading.Thread(target=shoal.run, kwargs={"settings": impassable, "progress": False}).start()
time.sleep(0.5)
print(shoal.run(replicates=10).replicates, threading.active_count(), flush=True)
os._exit(0)
"""
    assert subprocess.check_output([sys.executable, "-c", script], timeout=PATIENCE_SECONDS) == b"10 2\n"


def run_with_seed(seed):
    return shoal.run(replicates=100, seed=seed, threads=2)


@pytest.mark.parametrize("workers", ["fork", "spawn", "threads"])
def test_workers_give_the_same_results_after_the_parent_has_run(workers):
    expected = [run_with_seed(seed).statistics for seed in range(4)]
    pool = (
        ThreadPoolExecutor(2)
        if workers == "threads"
        else ProcessPoolExecutor(2, multiprocessing.get_context(workers))
    )
    with pool:
        results = list(pool.map(run_with_seed, range(4), timeout=PATIENCE_SECONDS))
        with pytest.raises(shoal.InputError, match="seed = -1"):
            pool.submit(run_with_seed, -1).result()
    assert all(result.statistics.equals(table) for result, table in zip(results, expected, strict=True))
    assert not expected[0].equals(expected[1])


def test_the_command_loads_neither_numpy_nor_pandas():
    script = "import shoal.__main__, sys; print({'numpy', 'pandas'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_the_library_is_told_where_pip_put_cufft(tmp_path):
    folder = tmp_path / "nvidia" / "cu13" / "lib"
    folder.mkdir(parents=True)
    (folder / "libcufft.so.12").touch()
    script = "import os, shoal; print(os.environ['SHOAL_CUFFT_PATH'])"
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "SHOAL_CUFFT_PATH": "/chosen"}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.strip().split(":")[:2] == ["/chosen", str(folder)]
