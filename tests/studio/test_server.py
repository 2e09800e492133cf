"""The studio's routes: guards, exports, and the way of a label from SQLite to the learner."""

import asyncio
import io
import sqlite3

import pytest
from aiohttp import web
from aiohttp.test_utils import make_mocked_request
from openpyxl import load_workbook

from siann.errors import InputError, SetupError
from siann.hosts.listen import LOOPBACK
from siann.hosts.suite.ports import free_ports
from siann.labels.files import read_labels
from siann.learning.logs import KafkaLog
from siann.studio.access import HEADER, Access
from siann.studio.database import Database
from siann.web.failures import Refusal
from tests.studio.running import Studio, call
from tests.system.feeds import Feed, request
from tests.system.kafka import shared_broker
from tests.system.services import Process, kafka_variables, shared_suite
from tests.system.waiting import wait_for

LABEL = {"text": "=1+1 我們學校很大。", "start": 5, "end": 7, "reading": "lín"}


@pytest.fixture(scope="module")
def studio(tmp_path_factory):
    with Studio(tmp_path_factory.mktemp("studio") / "data") as running:
        yield running


def test_exports_can_be_imported_and_hold_no_formula(studio, tmp_path):
    id = studio.api("labels", "POST", LABEL).json["id"]
    for format in ("jsonl", "xlsx"):
        data = studio.api(f"export/labels.{format}").data
        (tmp_path / f"labels.{format}").write_bytes(data)
        (label,) = read_labels(tmp_path / f"labels.{format}")
        assert (label.id, label.text, label.start, label.reading) == (id, LABEL["text"], 5, "lin2")
    cells = [cell for row in load_workbook(io.BytesIO(data)).active for cell in row]
    assert [cell.data_type for cell in cells if cell.value == LABEL["text"]] == ["s"]


def test_a_word_is_heard_with_the_reading_asked_for(studio):
    def heard(reading):
        word = {"start": 5, "end": 7, "reading": reading}
        return studio.api("speak", "POST", {"text": LABEL["text"], "word": word}).json["pcm"]

    assert len(heard("-")) < len(heard("lín")) < len(heard("lín-tsia-ê-lâng"))


@pytest.mark.parametrize(
    ("path", "method", "body", "status"),
    [
        ("labels", "POST", LABEL | {"end": 99}, 400),
        ("labels", "POST", LABEL | {"reading": "xyz"}, 400),
        ("labels/unknown", "DELETE", None, 404),
        ("cases/unknown/label", "PUT", {"reading": "lín"}, 404),
        ("articles?name=empty", "POST", b"", 400),
        ("articles?name=large", "POST", b"a" * (4 * 2**20 + 1), 413),
        ("snapshots/rollback", "POST", {"version": "unknown"}, 400),
        ("read", "POST", {"text": "好" * 5001}, 400),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_input_is_refused(studio, path, method, body, status):
    reply = studio.api(path, method, body)
    assert reply.status == status and reply.json["error"]["message"]


@pytest.mark.parametrize(
    "headers",
    [{"Origin": "https://other.example"}, {"Sec-Fetch-Site": "cross-site"}, {"Host": "other.example"}],
)
def test_another_sites_page_changes_nothing(studio, headers):
    before = studio.api("export/labels.jsonl").data
    assert studio.api("labels", "POST", LABEL | {"reading": "in"}, headers).status == 403
    assert studio.api("export/labels.jsonl").data == before


def test_the_token_guards_http_and_the_write_token_guards_changes(tmp_path):
    reader = {"Authorization": "Bearer reader"}
    with Studio(tmp_path / "data", token="reader", write_token="editor") as guarded:
        statuses = [
            call(f"{guarded.url}/v1/read", "POST", {"text": "好"}, each).status for each in ({}, reader)
        ]
        assert statuses == [401, 200]
        for headers, status in (({}, 401), (reader, 403), (reader | {HEADER: "reader"}, 403)):
            assert guarded.api("labels", "POST", LABEL, headers).status == status
            assert guarded.api("snapshots/rollback", "POST", {"version": ""}, headers).status == status
            assert guarded.api("export/labels.jsonl", headers=headers).status == status
        assert guarded.api("labels", "POST", LABEL, reader | {HEADER: "editor"}).status == 200


def test_beyond_loopback_a_studio_with_no_write_token_is_read_only():
    async def change(_):
        return web.Response()

    def attempt(host):
        return asyncio.run(Access(host, None, None).for_editors(change)(make_mocked_request("POST", "/")))

    assert attempt(LOOPBACK).status == 200
    with pytest.raises(Refusal, match="read-only"):
        attempt("0.0.0.0")
    with pytest.raises(InputError, match="same"):
        Access("0.0.0.0", "secret", "secret")


def test_a_newer_database_is_left_alone(tmp_path):
    Database(tmp_path / "studio.db").close()
    with sqlite3.connect(tmp_path / "studio.db") as connection:
        connection.execute("PRAGMA user_version = 99")
    with pytest.raises(SetupError, match="schema version 99"):
        Database(tmp_path / "studio.db")


def test_no_label_is_lost_while_kafka_is_down_and_the_gateway_is_killed(tmp_path):
    kafka, (port, closed) = shared_broker().settings(), free_ports(2)
    api, settings = f"http://{LOOPBACK}:{port}/studio/api", {"http_port": port, "studio_data": tmp_path}

    async def delivered():
        async with KafkaLog(kafka) as log:
            return await log.read()

    with Process("gateway", tmp_path, kafka=f"{LOOPBACK}:{closed}", **settings) as gateway:
        ids = [
            call(f"{api}/labels", "POST", LABEL | {"text": f"{LABEL['text']}{n}"}).json["id"]
            for n in range(5)
        ]
        wait_for(lambda: call(f"{api}/status").json == {"waiting": 5, "stalled": True})
        gateway.stop(kill=True)
    with Process("gateway", tmp_path, **kafka_variables(kafka), **settings):
        wait_for(lambda: call(f"{api}/status").json["waiting"] == 0)
    assert sorted(label.id for label in asyncio.run(delivered())) == sorted(ids)


def test_the_feed_joins_the_queue_only_when_asked(tmp_path):
    suite, (port,) = shared_suite(), free_ports(1)
    settings = {"http_port": port, "studio_data": tmp_path, "studio_feed": 1, "kafka": suite.kafka.servers}
    with (
        Process("gateway", tmp_path, **suite.stage_addresses(), **settings) as gateway,
        Feed(suite.kafka) as feed,
    ):
        wait_for(lambda: "following the feed" in gateway.log.read_text())
        feed.send([request("我們明天去爬山。")])
        queue = f"http://{LOOPBACK}:{port}/studio/api/queue?word=%E6%88%91%E5%80%91"
        assert "我們明天去爬山。" in [case["text"] for case in wait_for(lambda: call(queue).json["cases"])]
    assert call(f"{suite.url}/studio/api/articles").json["articles"] == []
