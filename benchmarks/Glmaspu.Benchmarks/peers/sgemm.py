"""Seconds for OpenBLAS to multiply DRAWS x N by N x P in float32, at its best block size, each timed on a quarter of the draws."""
import ctypes
import sys
import time

try:
    import numpy as np
except ImportError:
    sys.exit(3)

n, p, draws = map(int, sys.argv[1:4])
with open("/proc/self/maps") as maps:
    libraries = {line.split()[-1] for line in maps if "libopenblas" in line}
if not libraries:
    sys.exit(3)
blas = ctypes.CDLL(libraries.pop())
core_name = getattr(blas, "openblas_get_corename", None) or blas.openblas_get_corename64_
core_name.restype = ctypes.c_char_p
print("OpenBLAS kernel:", core_name().decode(), file=sys.stderr)

random = np.random.default_rng(1)
x = random.standard_normal((n, p), dtype=np.float32)
times = []
for block in (256, 1024, 4096, 16384):
    e = random.standard_normal((block, n), dtype=np.float32)
    product = e @ x
    start = time.perf_counter()
    repeats = draws // 4 // block
    for _ in range(repeats):
        np.matmul(e, x, out=product)
    times.append((time.perf_counter() - start) * draws / (repeats * block))
print(min(times))
