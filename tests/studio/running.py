"""`siann label serve` as a real process, and plain HTTP calls to it."""

import json
import subprocess
import urllib.error
import urllib.request
from pathlib import Path
from typing import NamedTuple

from siann.hosts.suite.tether import tethered
from tests.system.services import SIANN, environment

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Reply(NamedTuple):
    status: int
    headers: object
    data: bytes

    @property
    def json(self):
        return json.loads(self.data)


def call(url, method="GET", body=None, headers=()):
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    try:
        reply = _DIRECT.open(urllib.request.Request(url, data, dict(headers), method=method), timeout=120)
    except urllib.error.HTTPError as error:
        reply = error
    with reply:
        return Reply(reply.status, reply.headers, reply.read())


class Studio:
    def __init__(self, data, **settings):
        command = tethered([*SIANN, "label", "serve", "--data", str(data), "--http-port", "0"])
        self.log = Path(f"{data}.log")
        with self.log.open("ab") as log:
            variables = environment(**{"publish_seconds": 0.1} | settings)
            self.process = subprocess.Popen(
                command, env=variables, stdout=subprocess.PIPE, stderr=log, text=True
            )
        with self.process.stdout as output:
            line = output.readline()
        assert line.startswith("ready"), self.log.read_text()
        self.url = line.split("=")[1].strip()

    def api(self, path, *arguments, **options):
        return call(f"{self.url}/studio/api/{path}", *arguments, **options)

    def stop(self, *, kill=False):
        self.process.kill() if kill else self.process.terminate()
        return self.process.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
