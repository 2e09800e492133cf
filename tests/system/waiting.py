import time


def wait_for(condition, *, seconds=120, ignoring=()):
    """Poll until `condition()` is true, and return its value."""
    deadline, last = time.monotonic() + seconds, None
    while time.monotonic() < deadline:
        try:
            if last := condition():
                return last
        except ignoring as error:
            last = error
        time.sleep(0.1)
    raise AssertionError(f"Still {last!r} after {seconds} s")
