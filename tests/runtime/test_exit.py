"""A program may end while one of its daemon threads is inside the kernel."""

import subprocess
import sys

import pytest

#: Python flushes standard output once it has begun to end daemon threads. A slow flush gives the
#: thread the time to ask for the interpreter lock.
PROGRAM = """
import sys, threading, time
import numpy as np
import sparsefactor as sf
from sparsefactor._algebra.fields import finite_field
from sparsefactor._algebra.univariate_gcd import monic_gcd
from sparsefactor._runtime.control import supervised

class SlowOutput:
    closed = False
    def flush(self, sleep=time.sleep):
        sleep(0.3)

def gcd(length, threads):
    a, b = np.random.default_rng(0).integers(65521, size=(2, length, 1), dtype=np.uint64)
    with supervised(threads=threads):
        monic_gcd(finite_field(65521), a, b)

def work():
    started.set()
    while True:
        {call}

product = sf.Poly("(x + y + z + 1)^7*(x - 2*y + z^2 + 3)^5")
text = " + ".join(f"{{i}}*x^{{i}}*y" for i in range(200_000))
started = threading.Event()
threading.Thread(target=work, daemon=True).start()
started.wait()
time.sleep(0.2)
sys.stdout = SlowOutput()
"""


@pytest.mark.parametrize(
    "call",
    ["gcd(3000, 1)", "gcd(10**6, 1)", "gcd(10**6, 3)", "sf.factor(product)", "sf.Poly(text)"],
)
def test_ending_beside_a_busy_daemon_thread(call):
    command = [sys.executable, "-c", PROGRAM.format(call=call)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
