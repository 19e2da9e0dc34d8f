"""The stopwatch of the benchmarks that count processor time."""

import time


def timed(call, repeats=1):
    """The least processor time of some runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = call()
        times.append(time.process_time() - start)
    return min(times), result
