"""`siann up`, from start to Ctrl-C."""

import socket

import psutil
import pytest

from siann.hosts.suite.ports import free_ports
from tests.system.feeds import Feed, request
from tests.system.kafka import shared_broker
from tests.system.services import Suite, fetch, shared_suite, siann
from tests.system.waiting import wait_for


def running(processes):
    def alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(alive, processes))


def refusal(data, *arguments, **ports):
    ports = dict(zip(("grpc_port", "http_port", "kafka_port"), free_ports(3), strict=True)) | ports
    done = siann("up", "--data", data, *arguments, **ports)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1), done.stderr
    return done.stderr


def test_ctrl_c_leaves_no_process_and_the_topics_survive(tmp_path):
    suite = Suite(tmp_path / "資料 folder").start()
    children = psutil.Process(suite.process.pid).children(recursive=True)
    try:
        assert (
            suite.ready_line == f"ready grpc={suite.address} http={suite.url} kafka={suite.kafka.servers}\n"
        )
        sockets = [each for child in children for each in child.net_connections() if each.status == "LISTEN"]
        assert {each.laddr.ip.removeprefix("::ffff:") for each in sockets} == {"127.0.0.1"}
        with Feed(suite.kafka) as feed:
            feed.send([b"\xff"], b"kept")
            feed.dead_letters(1)
    finally:
        assert suite.stop() == 0
    assert len(children) >= 9
    assert running(children) == []
    assert suite.errors.read_text() == ""

    with suite:
        assert '"key": "kept"' in siann("dead-letters", "list", "--kafka", suite.kafka.servers).stdout


def test_an_existing_cluster_and_a_second_replica(tmp_path):
    kafka = shared_broker().settings()
    arguments = ["--kafka", kafka.servers, "--topic-prefix", kafka.prefix, "--replicas", "wldb=2"]
    with Suite(tmp_path, *arguments) as suite, Feed(kafka) as feed:
        assert "kafka" not in suite.children()
        feed.send([request("你好")])
        assert feed.results(1)[0].json["text"] == "你好"
        wait_for(lambda: suite.metric("wldb-2", "siann_kafka_partitions") == 2)


def test_without_kafka_and_even_kill_9_leaves_no_child(tmp_path):
    suite = Suite(tmp_path, "--no-kafka", "--token", "secret").start()
    children = psutil.Process(suite.process.pid).children(recursive=True)
    try:
        assert "kafka" not in suite.ready_line
        with suite.client(token="secret") as client:
            assert client.analyze("你好").tokens
        with pytest.raises(OSError, match="401"):
            fetch(suite.http_port, "/v1/voices")
    finally:
        suite.process.kill()
        suite.stop()
    wait_for(lambda: not running(children))


@pytest.mark.parametrize("name", ["grpc", "http", "kafka"])
def test_a_taken_port_is_one_message(tmp_path, name):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = refusal(tmp_path, **{f"{name}_port": port})
    assert str(port) in message
    assert f"--{name}-port" in message


def test_missing_java_is_one_message(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    assert "Java 17" in refusal(tmp_path)


def test_a_cluster_that_is_not_there_is_one_message(tmp_path):
    address = f"127.0.0.1:{free_ports(1)[0]}"
    assert address in refusal(tmp_path, "--kafka", address)


def test_a_data_folder_serves_one_suite():
    assert "Another `siann up`" in refusal(shared_suite().data)


def test_a_service_that_cannot_start_is_one_message(tmp_path):
    assert "gateway could not start" in refusal(tmp_path, "--no-kafka", queue_depth=0)
