"""The example clients, built and run as the docs show."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import siann
from siann.hosts.suite.jars import find_java, kafka_jars
from tests.system.feeds import Feed, unique
from tests.system.services import shared_suite

HERE = Path(__file__).parent
TEXT = "我們今天不要上班，你要去哪裡？"


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_go_client_generated_from_the_protos(tmp_path):
    folder = shutil.copytree(HERE / "go", tmp_path / "go", ignore=shutil.ignore_patterns("gen"))
    run(Path(sys.executable).with_name("buf"), "generate", HERE.parents[1] / "protos", cwd=folder)
    run("go", "build", "-o", "client", ".", cwd=folder)
    suite = shared_suite()

    printed = run(folder / "client", suite.address, TEXT, tmp_path / "out.pcm")

    with suite.client() as client:
        assert printed.splitlines() == [
            f"{each.text}\t{each.reading}" for each in client.analyze(TEXT).tokens
        ]
        assert (tmp_path / "out.pcm").read_bytes() == b"".join(
            each.audio.data for each in client.stream(TEXT)
        )


def test_java_producer_with_compression():
    kafka, key = shared_suite().kafka, unique()
    lines = [TEXT, json.dumps({"id": "second", "text": "謝謝你" * 20, "audio": False})]
    java = [find_java(), "-cp", os.pathsep.join(map(str, kafka_jars())), HERE / "java/Produce.java"]
    with Feed(kafka) as feed:
        assert run(*java, kafka.servers, key, input="\n".join(lines)).endswith("sent 2\n")
        results = [each.json for each in feed.results(2, key=key.encode())]

    *spoken, read = results
    assert "".join(each["text"] for each in spoken) == TEXT
    assert all(each["audio"]["data"] for each in spoken)
    assert (read["id"], read["spelling"]) == ("second", str(siann.read("謝謝你" * 20)))
