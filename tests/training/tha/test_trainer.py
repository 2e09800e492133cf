import re
import zlib

import numpy as np
import pytest

import siann
from siann.errors import InputError
from siann.languages.tha.confusions import CONFUSION_SETS
from siann.languages.tha.sounding import Sounder
from siann.snapshots.snapshot import save_snapshot
from siann.training.tha.pronunciations import count_syllables, read_pronunciations
from siann.training.tha.sources import read_examples
from siann.training.tha.trainer import boundary_examples, fit, train
from siann.v1.label_pb2 import Label


def test_every_listed_sense_has_sentences():
    seen = {(text[a:b], sense) for text, senses in read_examples() for (a, b), sense in senses.items()}
    assert seen >= {(word, member.sense) for word, members in CONFUSION_SETS.items() for member in members}


def test_a_corpus_teaches_the_boundaries_that_it_draws():
    corpus = [["นั่ง", "ตาก", "ลม"], ["ดวงตา", "กลม"], ["มี", "ตา", "กลม"]]
    assert [senses for _, senses in boundary_examples(corpus)] == [{(4, 9): "ตาก ลม"}, {(2, 7): "ตา กลม"}]


def test_the_spelling_rules_read_words_that_they_have_not_seen(shared):
    words = read_pronunciations(shared / "corpora/thai/wiktionary-ipa.tsv")
    held = {w for w in words if zlib.crc32(w.encode()) % 10 == 5 and re.fullmatch("[ก-๎]{2,}", w)}
    rest = {word: readings for word, readings in words.items() if word not in held}
    sounder = Sounder(count_syllables(rest), lambda word: rest.get(word, [None])[0])
    assert np.mean([sounder.sound(word) in words[word] for word in held]) >= 0.8


def test_context_beats_the_prior_in_cross_validation(shared):
    *_, model = fit(shared / "corpora", (), (), lambda step: None)
    right = {name: np.mean(choice == model.choice) for name, (choice, _) in model.cross_validate().items()}
    assert min(right["collocation"], right["learned"]) >= max(0.8, right["prior"] + 0.2)


def test_labels_and_left_out_sources_shape_the_snapshot(shared, tmp_path):
    label = Label(id="1", text="จุ๊งกิ๊งนอนอยู่", start=0, end=8, reading="cung0-king0", language="tha")
    meta, arrays = train(shared / "corpora", leave_out=["tnc", "wisesight"], labels=[label])
    assert [source["name"] for source in meta["sources"]][:4] == [
        "wiktionary",
        "ud-tud",
        "ud-pud",
        "sentences",
    ]
    save_snapshot(tmp_path / "tha.snapshot", meta=meta, arrays=arrays)
    reading = siann.read("จุ๊งกิ๊งกินปลา", lang="tha", snapshot=tmp_path / "tha.snapshot")
    assert reading.tokens[0].reading == "t͡ɕuŋ˧-kiŋ˧"


@pytest.mark.parametrize(
    ("leave_out", "message"), [((), "wiktionary-ipa.tsv is missing"), (["best"], "no source")]
)
def test_a_missing_or_unknown_source_is_named(tmp_path, leave_out, message):
    with pytest.raises(InputError, match=message):
        train(tmp_path, leave_out=leave_out)
