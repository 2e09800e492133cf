"""The default voice, judged from its samples."""

import numpy as np
import parselmouth
import pytest

import siann
from siann.audio.delivery import Delivery
from siann.languages.nan.syllables import BASES
from siann.synthesizer.speakers import open_speaker
from siann.v1.prosody_pb2 import Syllable
from siann.v1.token_pb2 import Token
from siann.voices.manners import NEEDED
from tests.benchmarks.intelligibility import phone_errors, pitch_errors, sentences

TEXT = "Kin-á-ji̍t ê thinn-khì tsin hó, lán lâi khì hái-pinn sàn-pōo. Lí kám ū îng?"


def say(text=TEXT, **options):
    return siann.say(text, source="taiwanese", **options)


def samples_of(speech):
    return np.frombuffer(speech.pcm, "<i2") / 32768


def decibels(samples):
    return 10 * np.log10(np.mean(samples**2) + 1e-12)


def test_every_legal_syllable_sounds_and_all_are_about_as_loud():
    speaker, levels = open_speaker("default"), {}
    for base in sorted(BASES | NEEDED):
        word = Token(syllables=[Syllable(base=base, duration=0.25, pitch=[0])])
        samples = speaker.speak([word], [Delivery(1, 0, 0)]).samples
        levels[base] = max(map(decibels, np.split(samples, 5)))
    usual = np.median(list(levels.values()))
    assert -24 < usual < -12
    assert {base: level for base, level in levels.items() if abs(level - usual) > 6} == {}


def test_a_recogniser_follows_it(shared):
    errors, phones = phone_errors(shared, sentences(shared, "final"), "default").sum(0)
    assert errors / phones <= 0.16


@pytest.mark.parametrize(("rate", "pitch"), [(1, 0), (0.6, 0), (1.6, 0), (1, -7), (1, 7)])
def test_praat_hears_the_planned_pitch(rate, pitch):
    assert np.median(pitch_errors(say(rate=rate, pitch=pitch))) < 0.5


@pytest.mark.parametrize("options", [{}, {"rate": 1.5}, {"pitch": -5}])
def test_rate_and_pitch_keep_a_falling_tone_falling_and_a_high_one_high(options):
    def contour(text):
        speech = say(text, **options)
        hertz = (
            parselmouth.Sound(samples_of(speech), speech.sample_rate).to_pitch().selected_array["frequency"]
        )
        return 12 * np.log2(hertz[hertz > 0])

    falling, high, low = contour("má"), contour("ma"), contour("mà")
    assert falling[: len(falling) // 2].mean() > falling[-4:].mean() + 2
    assert np.median(high) > np.median(low) + 2


def test_rate_scales_the_length_and_pitch_does_not():
    usual = say().duration
    assert say(rate=2).duration == pytest.approx(usual / 2, rel=0.03)
    assert say(pitch=5).duration == usual


@pytest.mark.parametrize("sample_rate", [8000, 24000, 44100])
def test_word_and_mark_times_are_within_20_ms_of_the_sound(sample_rate):
    text = '<speak>ka <break time="300ms"/><mark name="m"/>sann-tsa̍p, lâm-pōo. a-î</speak>'
    speech = say(text, ssml=True, sample_rate=sample_rate)
    heard = np.flatnonzero(np.abs(samples_of(speech)) > 0.002) / sample_rate
    gaps = np.flatnonzero(np.diff(heard) > 0.2)
    starts, ends = heard[[0, *gaps + 1]], heard[[*gaps, -1]]
    assert [word.start_time for word in speech.words] == pytest.approx(starts, abs=0.02)
    assert [word.end_time for word in speech.words] == pytest.approx(ends, abs=0.02)
    assert speech.marks[0].time == pytest.approx(starts[1], abs=0.02)
    assert speech.duration == pytest.approx(len(speech.pcm) / 2 / sample_rate)


def test_a_stop_has_a_silent_closure_and_a_nasal_has_none():
    def quietest_at_the_join(text):
        speech = say(text)
        start = round(speech.words[1].start_time * speech.sample_rate)
        return decibels(samples_of(speech)[start + 240 : start + 720])

    assert quietest_at_the_join("a pa") < -50 < -35 < quietest_at_the_join("a ma")


def test_even_shouting_does_not_clip_or_click():
    samples = samples_of(say(f'<speak><prosody volume="+20dB">{TEXT}</prosody></speak>', ssml=True))
    assert 0.9 < np.abs(samples).max() < 0.99
    assert np.sum(np.abs(samples) > 0.96) < 20
    assert samples[0] == samples[-1] == 0


@pytest.mark.parametrize(("rate", "pitch"), [(4, 20), (0.25, -20)])
def test_the_ends_of_the_ranges_still_speak(rate, pitch):
    assert decibels(samples_of(say(rate=rate, pitch=pitch))) > -35


def test_the_same_text_gives_the_same_samples():
    assert say().pcm == say().pcm
