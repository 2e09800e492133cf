"""Each protection, both accepting and refusing."""

from dataclasses import replace

import pytest

from siann.client import Client, Refused, Tls, Unavailable
from siann.pipeline import SCORERS
from tests.system.certificates import make_tls
from tests.system.feeds import Feed
from tests.system.kafka import PASSWORD, USERNAME, shared_broker
from tests.system.services import Process, kafka_variables, shared_suite, siann


def analyze(address, **options):
    with Client(address, **options) as client:
        return client.analyze("你好")


def tls_variables(tls):
    return {"tls_cert": tls.cert, "tls_key": tls.key, "tls_ca": tls.ca}


def test_tls_and_a_token_on_the_gateway(tmp_path):
    tls, stranger = make_tls(tmp_path), make_tls(tmp_path, "stranger")
    settings = shared_suite().stage_addresses() | tls_variables(tls)
    trusting = Tls(ca=tls.ca)
    with Process("gateway", tmp_path, "--no-stage-tls", token="secret", **settings) as gateway:
        assert analyze(gateway.address, tls=trusting, token="secret").tokens
        for token in (None, "wrong"):
            with pytest.raises(Refused, match="token"):
                analyze(gateway.address, tls=trusting, token=token)
        with Client(gateway.address, tls=trusting) as client, pytest.raises(Refused):
            list(client.stream("你好"))
        for other in (None, Tls(ca=stranger.ca)):
            with pytest.raises(Unavailable):
                analyze(gateway.address, tls=other, token="secret")

        read = ["read", "--server", gateway.address, "你好"]
        assert siann(*read, tls_ca=tls.ca, token="secret").stdout == siann("read", "你好").stdout
        assert "SIANN_TOKEN" in siann(*read, tls_ca=tls.ca).stderr
    assert "secret" not in gateway.log.read_text()


def test_mutual_tls_on_the_gateway(tmp_path):
    tls, stranger = make_tls(tmp_path), make_tls(tmp_path, "stranger")
    settings = shared_suite().stage_addresses() | tls_variables(tls)
    with Process("gateway", tmp_path, "--tls-mutual", "--no-stage-tls", **settings) as gateway:
        assert analyze(gateway.address, tls=tls).tokens
        for other in (Tls(ca=tls.ca), replace(stranger, ca=tls.ca)):
            with pytest.raises(Unavailable):
                analyze(gateway.address, tls=other)


def test_mutual_tls_between_services(tmp_path):
    """The scorers that would not take the gateway's certificate are the ones missing from the reply."""
    tls, stranger = make_tls(tmp_path), make_tls(tmp_path, "stranger")
    trusted = tls_variables(tls) | {"tls_mutual": True}
    stages = {name: Process(name, tmp_path, **trusted) for name in ("segmenter", "wu", "arbiter", "prosody")}
    stages["wldb"] = Process("wldb", tmp_path, **trusted | {"tls_ca": stranger.ca})
    addresses = {f"{name}_address": each.address for name, each in stages.items()}
    addresses["collocation_address"] = shared_suite().address_of("collocation")  # It has no TLS.
    try:
        with Process("gateway", tmp_path, scorer_timeout=30, **addresses, **tls_variables(tls)) as gateway:
            for stage in stages.values():
                stage.wait_until_ready()
            assert set(analyze(gateway.address, tls=Tls(ca=tls.ca)).degraded) == set(SCORERS) - {"wu"}
    finally:
        for stage in stages.values():
            stage.stop(kill=True)


def secure_variables(kafka):
    broker = shared_broker()
    login = {"kafka_ca": broker.tls.ca, "kafka_username": USERNAME, "kafka_password": PASSWORD}
    return kafka_variables(kafka) | login | {"kafka": broker.secure_address}


def test_kafka_with_tls_and_scram(tmp_path):
    kafka = shared_broker().settings()
    with Process("segmenter", tmp_path, **secure_variables(kafka)) as segmenter, Feed(kafka) as feed:
        feed.send([b"\xff"])
        assert feed.dead_letters(1)[0].stage == "segmenter"
    assert PASSWORD not in segmenter.log.read_text()


@pytest.mark.parametrize(
    ("wrong", "cause"), [("kafka_password", "Authentication"), ("kafka_ca", "CERTIFICATE")]
)
def test_kafka_refuses_a_wrong_password_and_we_refuse_a_strange_broker(tmp_path, wrong, cause):
    value = {"kafka_password": "guess", "kafka_ca": make_tls(tmp_path).ca}[wrong]
    service = Process("wu", tmp_path, **secure_variables(shared_broker().settings()) | {wrong: value})
    assert service.process.wait(120) == 1
    assert cause in service.log.read_text().splitlines()[-1]
