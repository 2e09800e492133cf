"""Being told to stop."""

import asyncio
import signal


def stop_event() -> asyncio.Event:
    """An event that SIGTERM or Ctrl-C sets."""
    event = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, event.set)
    return event
