"""`siann snapshot` straight on a store, and the embedded learner's desk."""

import asyncio
import json

import pytest
from click.testing import CliRunner

from siann.cli import cli
from siann.errors import InputError, SetupError
from siann.learning.embedded import embedded_learner
from siann.learning.policy import Policy
from tests.learning.material import HELD, label, retraction

TEXT = "我們學校的操場很大。"
POLICY = Policy(HELD, seconds=0)


def test_the_snapshot_commands(school):
    def run(*arguments):
        given = ["snapshot", *arguments, "--snapshot-store", school.store.location]
        return CliRunner().invoke(cli, given, catch_exceptions=False).output

    assert "shipped snapshot" in run("list")
    first, second = (school.learn(label(TEXT, word, "ok")).version for word in ("操場", "學校"))
    assert [entry["action"] for entry in json.loads(run("list", "--json"))["entries"]] == [
        "base",
        *["published"] * 2,
    ]
    assert f"{second} (served)" in run("show")
    assert json.loads(run("show", first[:5], "--json"))["labels"] == 1
    assert run("pin", first) == f"Serving {first}, pinned.\n"
    assert run("unpin") == f"Serving {second}.\n"
    assert run("rollback") == f"Serving {first}.\n"
    with pytest.raises(InputError, match="not one version"):
        run("show", "nothing")


async def state(desk, sent):
    async with asyncio.timeout(120):
        while (status := (await desk.statuses([sent]))[0]).state == "pending":
            await asyncio.sleep(0.05)
    return status.state


def test_the_embedded_learner_keeps_its_labels_through_a_torn_write(tmp_path):
    first, second, third = (label(TEXT, word, "ok", id=word) for word in ("操場", "學校", "大"))

    async def run():
        async with embedded_learner(tmp_path, POLICY) as (desk, _):
            with pytest.raises(InputError, match="Label 2"):
                await desk.submit([third, retraction("")])
            await desk.submit([first, second])
            assert await state(desk, second) == "served"
            with pytest.raises(SetupError, match="Another siann"):
                await embedded_learner(tmp_path, POLICY).__aenter__()
        with (tmp_path / "labels.jsonl").open("ab") as file:
            file.write(b'{"id": "torn')
        async with embedded_learner(tmp_path, POLICY) as (desk, _):
            await desk.submit([retraction(second.id)])
            assert await state(desk, retraction(second.id)) == "served"
        async with embedded_learner(tmp_path, POLICY) as (desk, _):
            assert await desk.export() == [first]

    asyncio.run(run())
