"""A folder and an S3 bucket behave alike. S3 is moto's server, on loopback."""

import os
from dataclasses import replace

import boto3
import pytest
from moto.server import ThreadedMotoServer

from siann.errors import InputError, ModelError, SetupError
from siann.hosts.listen import LOOPBACK
from siann.learning import versions
from siann.snapshots import history
from siann.snapshots.store import SnapshotStore
from tests.learning.material import label
from tests.learning.school import School

TEXT = "我們學校的操場很大。"


@pytest.fixture
def bucket(monkeypatch):
    server = ThreadedMotoServer(LOOPBACK, 0, verbose=False)
    server.start()
    for name in [name for name in os.environ if name.startswith("AWS_") or name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    settings = {
        "ENDPOINT_URL": f"http://{LOOPBACK}:{server.get_host_and_port()[1]}",
        "ACCESS_KEY_ID": "dummy",
        "SECRET_ACCESS_KEY": "dummy",
        "DEFAULT_REGION": "us-east-1",
        "EC2_METADATA_DISABLED": "true",
        "CONFIG_FILE": os.devnull,
        "SHARED_CREDENTIALS_FILE": os.devnull,
    }
    for name, value in settings.items():
        monkeypatch.setenv(f"AWS_{name}", value)
    boto3.Session().client("s3").create_bucket(Bucket="models")
    yield "s3://models"
    server.stop()


@pytest.fixture(params=["folder", "s3"])
def location(request, tmp_path):
    return f"{request.getfixturevalue('bucket')}/{tmp_path.name}" if request.param == "s3" else tmp_path


def test_another_process_loads_what_was_published_and_rolls_it_back(location):
    school = School(location)
    first = school.learn(label(TEXT, "操場", "ok")).version
    second = school.learn(label(TEXT, "學校", "ok")).version
    other = SnapshotStore(location)
    assert [layer.version for layer in other.load("nan", other.history("nan").current).layers] == [
        first,
        second,
    ]
    versions.roll_back(other, "nan")
    assert school.history.current == first


def test_of_two_writers_from_one_history_only_the_first_wins(location):
    first, second = SnapshotStore(location), SnapshotStore(location)
    for current in "ab":
        old = first.history("nan")
        assert first.replace_history("nan", old, replace(old, current=current))
        assert not second.replace_history("nan", old, replace(old, current="late"))
    assert second.history("nan").current == "b"


def test_a_damaged_or_missing_file_is_not_loaded(location):
    version = School(location).learn(label(TEXT, "操場", "ok")).version
    store, name = SnapshotStore(location), f"nan/files/{version}.snapshot"
    store.objects.write(name, store.objects.read(name)[:-1] + b"x")
    with pytest.raises(ModelError, match="damaged"):
        store.load("nan", version)
    store.objects.delete(name)
    with pytest.raises(ModelError, match="not in the store"):
        store.load("nan", version)


def test_old_files_are_pruned_after_a_grace(location, monkeypatch):
    monkeypatch.setattr(history, "KEPT_ENTRIES", 2)
    monkeypatch.setattr(history, "KEPT_HOURS", 0)
    school = School(location)
    made = [school.learn(label(TEXT, "操場", "ok", id=str(number))).version for number in range(5)]

    def present():
        return [each for each in made if f"{each}.snapshot" in school.store.objects.names("nan/files")]

    school.store.prune("nan")
    assert present() == made
    school.store.prune("nan", after=0)
    assert present() == [made[0], *made[-2:]]
    assert SnapshotStore(location).load("nan", made[-1]).version == made[-1]


def test_a_busy_hour_does_not_push_out_the_version_before_it():
    def made(version, **fields):
        return history.Publication("published", version, files=[version], **fields)

    kept = history.History(entries=[made("morning", number=1, time=3600), made("noon", number=2, time=3601)])
    for number in range(200):
        kept = kept.adding(made(f"flood-{number}"))
    assert kept.entries[0].version == "noon" and len(kept.entries) <= history.KEPT_ENTRIES + 2


def test_a_bucket_that_does_not_exist_is_named(bucket):
    with pytest.raises(SetupError, match=r"s3://absent.*NoSuchBucket"):
        SnapshotStore("s3://absent").history("nan")


def test_an_unknown_kind_of_store_is_refused():
    with pytest.raises(InputError, match="Name a folder or s3"):
        SnapshotStore("ftp://models")
