import random
import time

import pytest

from siann.errors import InputError
from siann.labels.ledger import Posting
from siann.learning import drafts, versions
from siann.learning.aside import read_aside
from siann.learning.extraction import extract
from siann.learning.learned import Learned, Taken
from siann.learning.publisher import REFUSALS
from siann.snapshots.shelf import shipped_snapshot
from siann.training.labels import label_arrays
from siann.v1.label_pb2 import Label
from tests.learning.material import (
    analyse,
    batch_counts,
    churn,
    flood,
    label,
    mixed,
    pairs,
    retraction,
    streamed_counts,
)
from tests.learning.school import School

TEXT = "我們學校的操場很大。"
FIRST, SECOND = label(TEXT, "操場", "tshau-tiûnn-á", id="first"), label(TEXT, "學校", "o̍h-tn̂g-á", id="second")


def soon():
    return int(time.time() * 1000) + 1000


def retrained(school, **arrays):
    base = shipped_snapshot("nan")
    return school.store.load(
        "nan", school.store.save({**base.meta, "note": "newer"}, {**base.arrays, **arrays})
    )


def test_layers_hold_the_batch_trainers_counts_after_every_publication(tmp_path, monkeypatch):
    monkeypatch.setattr(drafts, "SMALL_LAYER", 40)
    school, labels, depths = School(tmp_path, margin=100), churn(200), set()
    for end in range(25, 201, 25):
        school.learn(*labels[end - 25 : end])
        depths.add(len(school.served().layers))
        assert streamed_counts(school.served()) == batch_counts(labels[:end], shipped_snapshot("nan"))
    assert depths == {1, 2}


def test_the_model_depends_on_neither_order_nor_repeats_nor_batches(tmp_path):
    steady, jumbled = (School(tmp_path / name, margin=100) for name in "ab")
    labels = churn(120, seed=1)
    for start in range(0, 120, 30):
        steady.learn(*labels[start : start + 30])
    pieces = [*steady.pieces(steady.sent), *steady.pieces(steady.sent)]
    random.Random(0).shuffle(pieces)
    for start in range(0, len(pieces), 100):
        jumbled.schedule.add(pieces[start : start + 100])
        jumbled.schedule.publish()
    assert streamed_counts(jumbled.served()) == streamed_counts(steady.served())
    for text in {each.text for each in labels[:20]}:
        first, second = (analyse(school.served(), text).tokens for school in (steady, jumbled))
        assert [each.reading for each in first] == [each.reading for each in second]
        assert [each.confidence for each in first] == pytest.approx(
            [each.confidence for each in second], abs=0.01
        )


def test_a_resend_publishes_nothing(school):
    entry = school.learn(FIRST)
    assert school.learn(FIRST, retraction("never sent")) == entry


def test_one_more_label_writes_a_small_file(tmp_path):
    school = School(tmp_path, margin=100)
    school.learn(*churn(400))
    base, footing, top = (
        (tmp_path / f"nan/files/{each}.snapshot").stat().st_size for each in school.learn(FIRST).files
    )
    assert top < footing / 10 and top < base / 100


def test_a_flood_is_refused_and_a_good_label_beside_it_is_not(school):
    refusals = REFUSALS.labels("nan")._value.get()
    school.learn(*flood(300), FIRST)
    refused = [entry for entry in school.history.entries if entry.action == "refused"]
    assert sum(entry.refused for entry in refused) == 300
    assert refused[0].error_rate > refused[0].previous_error_rate + 1
    assert REFUSALS.labels("nan")._value.get() == refusals + len(refused)
    assert school.learn(SECOND).labels == 2
    assert school.read(TEXT, "操場").decided_by == "label"


def test_small_losses_cannot_add_up(tmp_path):
    texts = {"操場": "這是操場", "學校": "那是學校"}
    trained = {
        word: analyse(shipped_snapshot("nan"), text).tokens[-1].reading for word, text in texts.items()
    }
    held = [label(text, word, trained[word]) for word, text in texts.items()]
    school = School(tmp_path, held=held, margin=75)
    actions = [school.learn(label(each.text, each.text[-2:], "ok-ok")).action for each in held]
    assert actions == ["published", "refused"]


def test_a_refused_correction_leaves_the_earlier_label(tmp_path):
    school = School(tmp_path, held=[FIRST])
    school.learn(FIRST)
    assert school.learn(label(TEXT, "操場", "ok", id="first")).action == "refused"
    school.restart(held=[FIRST])
    school.learn(SECOND)
    assert school.read(TEXT, "操場").reading == FIRST.reading


def test_a_retraction_is_never_refused(tmp_path):
    school = School(tmp_path, held=[FIRST])
    school.learn(FIRST)
    entry = school.learn(retraction("first"))
    assert entry.action == "published" and entry.error_rate > entry.previous_error_rate + 1


def test_a_pair_that_matches_nothing_is_listed_as_invalid(school):
    school.learn(Label(id="x", language="nan", text="學校操場", translation="ok ok ok ok ok ok ok ok ok"))
    (why,) = read_aside(school.store, "nan", school.history).values()
    assert why.state == "invalid" and "translation" in why.text


def test_a_rollback_is_exact_and_lasts(school):
    first = school.learn(FIRST).version
    before = analyse(school.served(), TEXT, explain=True)
    school.learn(SECOND, label(TEXT, "操場", "ok", id="first"))
    assert analyse(school.served(), TEXT, explain=True).tokens != before.tokens
    assert versions.roll_back(school.store, "nan").current == first
    school.restart()
    school.learn()
    assert analyse(school.served(), TEXT, explain=True) == before
    assert school.learn(label("他住在鱻犇村。", "鱻犇村", "ok")).labels == 2
    assert school.read(TEXT, "學校").reading != SECOND.reading
    school.learn(SECOND, time=soon())
    assert school.read(TEXT, "學校").reading == SECOND.reading


def test_a_rollback_brings_back_a_retracted_label(school):
    school.learn(FIRST)
    school.learn(retraction("first"))
    versions.roll_back(school.store, "nan")
    assert school.learn(SECOND).labels == 2


def test_learning_goes_on_behind_a_pin(school):
    first = school.learn(FIRST).version
    versions.pin(school.store, "nan", first[:4])
    second = school.learn(SECOND).version
    assert school.history.current == first
    assert versions.unpin(school.store, "nan").current == second


@pytest.mark.parametrize("version", ["", "abc", "0123456789ab"])
def test_a_rollback_needs_a_version_to_go_to(school, version):
    school.learn()
    with pytest.raises(InputError, match="version"):
        versions.roll_back(school.store, "nan", version)


def test_labels_are_replayed_onto_a_new_trained_snapshot(school):
    old_version = school.learn(FIRST, SECOND).version
    old_learner, base = school.schedule, retrained(school)
    school.restart(bases={"nan": base}, replay=False)
    school.schedule.add(school.pieces(school.sent[:1]))
    school.schedule.publish()
    assert school.history.current == old_version
    school.schedule.add(school.pieces(school.sent[1:]))
    entry = school.learn()
    assert (entry.files[0], entry.labels) == (base.version, 2)
    assert school.read(TEXT, "操場").reading == FIRST.reading
    old_learner.publish()
    assert school.history.current == entry.version
    with pytest.raises(InputError, match="Pin it"):
        versions.roll_back(school.store, "nan")


def test_labels_that_a_snapshot_was_trained_on_are_not_counted_again(school):
    base = retrained(school, **label_arrays([FIRST], shipped_snapshot("nan")))
    school.restart(bases={"nan": base})
    school.learn(FIRST)
    assert not any(streamed_counts(school.served()).values())
    assert school.read(TEXT, "操場").reading == FIRST.reading


def test_two_publishers_lose_nothing(school):
    school.learn(FIRST)
    rival = School(school.store.location)
    rival.sent = list(school.sent)
    rival.restart()
    rival.learn(SECOND)
    assert school.learn(SECOND, label("他住在鱻犇村。", "鱻犇村", "ok")).labels == 3


def test_a_failed_write_is_tried_again(school, tmp_path):
    school.learn()
    files = tmp_path / "store/nan/files"
    files.rename(tmp_path / "away")
    files.write_text("not a folder")
    assert school.learn(FIRST).action == "base"
    files.unlink()
    (tmp_path / "away").rename(files)
    assert school.learn().labels == 1


def test_a_damaged_store_is_mended_from_the_labels(school, tmp_path):
    version = school.learn(FIRST).version
    (tmp_path / f"store/nan/files/{version}.snapshot").write_bytes(b"damaged")
    fresh = School(school.store.location)
    fresh.learn(FIRST)
    assert fresh.read(TEXT, "操場").reading == FIRST.reading


def test_publishing_waits_for_a_count_or_a_time(school):
    school.restart(count=2, seconds=3600)
    for number, expected in enumerate([False, True]):
        school.schedule.add(school.pieces([(1, number, [FIRST, SECOND][number])]))
        assert school.schedule.due == expected
    school.restart(count=10, seconds=0)
    school.schedule.publish()
    school.schedule.add(school.pieces([(1, 0, FIRST)]))
    assert school.schedule.due


def test_labels_added_a_few_at_a_time_give_the_layer_that_all_at_once_give():
    lessons = extract([*mixed(40, prefix="single"), *pairs(10, prefix="pair")], shipped_snapshot)
    labels = [(n, Taken(Posting(n << 64, n % 7, True), each.cases)) for n, each in enumerate(lessons)]
    stepwise = Learned()
    for start in range(0, len(labels), 4):
        stepwise = stepwise.updated(dict(labels[start : start + 4]))
    layers = stepwise.layer(), Learned().updated(dict(labels)).layer()
    first, second = ({name: array.tolist() for name, array in layer.items()} for layer in layers)
    assert first == second
