import gc
import weakref

import pytest

from siann.errors import ModelError
from siann.snapshots import live
from siann.snapshots.live import FAILURES, LiveShelf
from siann.snapshots.store import SnapshotStore
from tests.learning.material import analyse, label
from tests.learning.school import School

TEXT = "我們學校的操場很大。"


@pytest.fixture
def publish(tmp_path):
    school = School(tmp_path)
    return lambda: school.learn(label(TEXT, "操場", "ok", id=str(len(school.sent)))).version


def shelf_of(folder, notice=0):
    return LiveShelf(SnapshotStore(folder), notice=notice)


def test_it_swaps_and_still_has_the_version_that_an_utterance_began_with(tmp_path, publish):
    shelf, first = shelf_of(tmp_path), publish()
    shelf.refresh()
    second = publish()
    assert shelf.get("nan").version == first
    assert shelf.get("nan", second).version == second
    shelf.refresh()
    assert (shelf.get("nan").version, shelf.get("nan", first).version) == (second, first)


def test_a_running_replica_waits_for_the_others_and_a_new_one_does_not(tmp_path, publish):
    running, first = shelf_of(tmp_path, notice=3600), publish()
    running.refresh()
    second, new = publish(), shelf_of(tmp_path, notice=3600)
    running.refresh()
    new.refresh()
    assert (running.get("nan").version, new.get("nan").version) == (first, second)


@pytest.mark.parametrize("spoil", [lambda path: path.unlink(), lambda path: path.write_bytes(b"damaged")])
def test_a_bad_snapshot_leaves_the_old_one_serving_and_no_new_replica_ready(tmp_path, publish, spoil):
    running, new, first = shelf_of(tmp_path), shelf_of(tmp_path), publish()
    running.refresh()
    spoil(tmp_path / f"nan/files/{publish()}.snapshot")
    failures = FAILURES.labels("nan")._value.get()
    for shelf in (running, new):
        with pytest.raises(ModelError):
            shelf.refresh()
    assert running.ready and running.get("nan").version == first and not new.ready
    assert FAILURES.labels("nan")._value.get() == failures + 2
    third = publish()
    new.refresh()
    assert new.ready and new.get("nan").version == third


def test_old_versions_are_freed_with_no_help_from_the_collector(tmp_path, publish):
    shelf, seen = shelf_of(tmp_path), []
    gc.disable()
    try:
        for _ in range(20):
            publish()
            shelf.refresh()
            analyse(shelf.get("nan"), TEXT)
            seen.append(weakref.ref(shelf.get("nan").layers[-1]))
        # The current version, the recent ones, and the layer under them all.
        assert sum(each() is not None for each in seen) <= 1 + live.KEPT_VERSIONS + 1
    finally:
        gc.enable()
