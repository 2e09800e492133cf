from collections import defaultdict

import numpy as np
import pytest

from siann.voices.frames import SAMPLE_RATE, STEP
from siann.voices.generation import cut_phrase
from siann.voices.kokoro import PITCH, Kokoro, Phrase
from siann.voices.manners import NEEDED, coda_place
from siann.voices.script import Line, Slot, write_script


def test_the_script_says_each_open_syllable_in_every_context():
    contexts = defaultdict(list)
    for line in write_script(NEEDED):
        for slot in line.slots:
            contexts[slot.base].append(slot.before)
            assert line.symbols[slot.end :].startswith(slot.before + "ə")
    assert {base: sorted(each) for base, each in contexts.items()} == {
        base: [coda_place(base)] * 2 if coda_place(base) else ["h", "k", "p", "t"] for base in NEEDED
    }


@pytest.mark.parametrize("error", [-0.02, 0, 0.02])
def test_cuts_follow_the_sound_where_kokoros_times_are_out(error):
    """Aspiration from 0.30 s, a vowel from 0.36 s to 0.52 s, and the carrier's vowel from 0.60 s."""
    times = np.arange(SAMPLE_RATE) / SAMPLE_RATE
    noise = np.random.default_rng(0).normal(size=len(times))
    vowel = sum(np.sin(2 * np.pi * PITCH * n * times) / n for n in range(1, 20)) / 10
    samples = vowel * ((abs(times - 0.44) < 0.08) | (abs(times - 0.65) < 0.05))
    samples += noise * np.where(abs(times - 0.33) < 0.03, 0.01, 1e-5)
    phrase = Phrase(samples.astype(np.float32), np.array([0.36, 0.54]) + 0.05 + error)
    ((base, unit),) = cut_phrase(Line("", [Slot("kha", 0, 1, "p")]), phrase)
    assert (base, unit.before) == ("kha", "p")
    assert unit.rhyme * STEP == pytest.approx(0.06, abs=0.011)
    assert (len(unit.frames) - unit.rhyme) * STEP == pytest.approx(0.16, abs=0.011)


def test_kokoro_speaks_a_line_and_keeps_it(tmp_path):
    """Its voices are not on the hub, so the style here is all zeros."""
    (tmp_path / "plain.bin").write_bytes(bytes(510 * 256 * 4))
    line = write_script(["sam"])[0]
    phrase = Kokoro([tmp_path / "plain.bin"], tmp_path / "cache").speak(line.symbols)
    assert len(phrase.times) == len(line.symbols) + 1
    assert phrase.times[-1] < len(phrase.samples) / SAMPLE_RATE
    assert [base for base, _ in cut_phrase(line, phrase)] == ["sam"]
    (kept,) = (tmp_path / "cache").iterdir()
    np.savez(kept, samples=phrase.samples[:5], times=phrase.times)
    assert len(Kokoro([tmp_path / "plain.bin"], tmp_path / "cache").speak(line.symbols).samples) == 5
