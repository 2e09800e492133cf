"""A child process that is started again when it dies."""

import asyncio
import json
import os
import shutil
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from siann.errors import SetupError
from siann.hosts.listen import LOOPBACK
from siann.hosts.suite.tether import tethered

LOG_BYTES = 32 * 1024 * 1024
"""A longer log moves to NAME.log.1, replacing the one before."""

_STOP_SECONDS = 30
_STEADY_SECONDS = 30
_LONGEST_PAUSE = 10
_LOG_CHECK_SECONDS = 30


@dataclass
class Child:
    name: str
    command: Sequence[str]
    log: Path
    port: int
    metrics_port: int | None = None
    """Where /readyz is. Without one, the child is ready once `port` takes connections."""
    environment: Mapping[str, str] = field(default_factory=lambda: os.environ)
    process: asyncio.subprocess.Process | None = None

    async def start(self) -> None:
        """In a session of its own, so that Ctrl-C reaches only the parent, which stops its children in order."""
        with self.log.open("ab") as log:
            self.process = await asyncio.create_subprocess_exec(
                *tethered(self.command),
                stdin=asyncio.subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env=self.environment,
                start_new_session=True,
            )

    async def until_ready(self) -> None:
        while not await self._ready():
            if self.process and self.process.returncode is not None:
                raise SetupError(f"{self.name} could not start: {self.last_words()} (see {self.log})")
            await asyncio.sleep(0.1)

    async def keep_alive(self, report: Callable[[str], None], restarted: Callable[[], None]) -> None:
        """Until cancelled. One that keeps dying is given longer and longer pauses."""
        pause = 0.0
        while self.process:
            started = time.monotonic()
            while self.process.returncode is None:
                with suppress(TimeoutError):
                    async with asyncio.timeout(_LOG_CHECK_SECONDS):
                        await self.process.wait()
                await asyncio.to_thread(self._rotate_log)
            report(
                f"{self.name} stopped with status {self.process.returncode}. Restarting it (see {self.log})."
            )
            steady = time.monotonic() - started > _STEADY_SECONDS
            pause = 0.1 if steady else min(pause * 2 + 0.1, _LONGEST_PAUSE)
            await asyncio.sleep(pause)
            await self.start()
            restarted()

    async def stop(self) -> None:
        if not self.process or self.process.returncode is not None:
            return
        with suppress(ProcessLookupError):
            self.process.terminate()
            try:
                await asyncio.wait_for(self.process.wait(), _STOP_SECONDS)
            except TimeoutError:
                self.process.kill()
        await self.process.wait()

    def last_words(self) -> str:
        """The last line of its log that is not an ordinary event."""
        for line in reversed(self.log.read_bytes()[-8192:].decode(errors="replace").splitlines()):
            with suppress(ValueError):
                json.loads(line)
                continue
            if line.strip() and not line.startswith("\t"):
                return line.removeprefix("siann: ")[:400]
        return f"status {self.process and self.process.returncode}"

    async def _ready(self) -> bool:
        try:
            reader, writer = await asyncio.open_connection(LOOPBACK, self.metrics_port or self.port)
        except OSError:
            return False
        try:
            if not self.metrics_port:
                return True
            writer.write(b"GET /readyz HTTP/1.0\r\n\r\n")
            return b" 200 " in await reader.readline()
        except OSError:
            return False
        finally:
            writer.close()

    def _rotate_log(self) -> None:
        with suppress(OSError):
            if self.log.stat().st_size > LOG_BYTES:
                shutil.copyfile(self.log, self.log.with_name(f"{self.log.name}.1"))
                os.truncate(self.log, 0)
