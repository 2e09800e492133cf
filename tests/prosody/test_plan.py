import numpy as np
import pytest

from scripts.prosody import comparison, recordings
from siann.prosody.model import load_model
from siann.prosody.plan import plan_speech
from siann.v1.audio_pb2 import AudioOptions


def plan(text, **options):
    (utterance,) = comparison.read_taiwanese([text])
    utterance.audio_options.CopyFrom(AudioOptions(**options))
    plan_speech(utterance)
    return utterance


def syllables(text, **options):
    return comparison.syllables_of(plan(text, **options))


def pauses(text):
    return [token.pause for token in plan(text).tokens if token.syllables]


def test_tones_have_their_heights_and_shapes():
    high, falling, low, rising, mid = (syllables(f"si7 ma{tone}")[1].pitch for tone in "12357")
    assert np.mean(high) > np.mean(mid) > np.mean(low)
    assert falling[1] - falling[-1] > 3
    assert rising[-1] - min(rising) > 1


def test_final_syllables_are_long_and_checked_ones_short():
    first, _, last = syllables("kam-kam-kàm")
    assert last.duration > 1.2 * first.duration
    assert syllables("kap-sim")[0].duration < syllables("kam-sim")[0].duration


def test_pitch_declines_along_a_phrase():
    levels = [np.mean(each.pitch) for each in syllables("-".join(["má-lí"] * 6))]
    assert np.mean(levels[2:4]) > np.mean(levels[8:10]) + 0.3


def test_a_question_is_higher_than_a_statement():
    asked, stated = (np.mean([each.pitch for each in syllables("i beh lâi tsia" + mark)]) for mark in "?.")
    assert asked > stated + 0.3


def test_pauses_grow_with_the_break():
    listed, comma, stop, paragraph, _ = pauses("a、a, a. a\n\na")
    assert 0 < listed < comma < stop < paragraph


def test_a_long_clause_takes_breaths_only_where_a_tone_group_ends():
    tokens = [token for token in plan("lāu-su bé mi̍h-kiānn hōo ha̍k-sing " * 6).tokens if token.syllables]
    breaths = [token for token in tokens[:-1] if token.pause]
    assert len(breaths) >= 2
    assert all(token.syllables[-1].group_end for token in breaths)


def test_rate_and_pitch_leave_the_contours_as_they_are():
    for usual, changed in zip(syllables("tâi-uân uē"), syllables("tâi-uân uē", rate=2, pitch=3), strict=True):
        assert changed.duration == pytest.approx(usual.duration / 2)
        assert np.subtract(changed.pitch, usual.pitch) == pytest.approx(3, abs=1e-5)


def test_the_plan_follows_held_out_speakers_and_needs_sandhi_to(shared):
    rows = [row for row in recordings.read_index(shared / "speech/sentences") if row.held_out]
    pairs = comparison.pair_with_readings(recordings.measure(rows))
    with_sandhi, without = (comparison.compare(pairs, load_model(), sandhi=on).pitch for on in (True, False))
    assert with_sandhi >= 0.75
    assert without < with_sandhi - 0.1
