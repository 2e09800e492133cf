import io

import numpy as np
import pytest
import soundfile

from siann.audio.encoder import Encoder, encode, write_audio
from siann.audio.options import ENCODINGS
from siann.v1.audio_pb2 import Audio, WordTime

RAW = {"pcm": "PCM_16", "mulaw": "ULAW", "alaw": "ALAW"}


def tone(rate, seconds=2.0):
    return (10000 * np.sin(2 * np.pi * 440 * np.arange(int(rate * seconds)) / rate)).astype("<i2").tobytes()


def decode(data, encoding, rate):
    raw = (
        {"format": "RAW", "subtype": RAW[encoding], "samplerate": rate, "channels": 1}
        if encoding in RAW
        else {}
    )
    return soundfile.read(io.BytesIO(data), **raw)


def assert_is_the_tone(samples, rate, *, slack):
    assert len(samples) / rate == pytest.approx(2.0, abs=slack)
    assert np.abs(np.fft.rfft(samples)).argmax() * rate / len(samples) == pytest.approx(440, abs=1)


@pytest.mark.parametrize("rate", [8000, 22050, 24000, 44100])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_whole_file_decodes_to_the_same_sound_and_length(encoding, rate):
    audio = encode(Audio(data=tone(rate), sample_rate=rate, words=[WordTime(text="好")]), encoding)
    assert_is_the_tone(*decode(audio.data, encoding, rate), slack=0.001)
    assert (audio.encoding, audio.words[0].text) == (encoding, "好")


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_stream_gives_out_most_of_each_chunk_at_once(encoding):
    encoder = Encoder(encoding, 24000)
    first, second, tail = encoder.feed(tone(24000, 0.9)), encoder.feed(tone(24000, 0.9)), encoder.finish()
    assert min(len(first), len(second)) > 2 * len(tail)


@pytest.mark.parametrize("encoding", ["wav", "opus", "mp3", "mulaw"])
def test_a_stream_plays_without_its_corrections(encoding):
    encoder = Encoder(encoding, 24000)
    assert_is_the_tone(*decode(encoder.feed(tone(24000)) + encoder.finish(), encoding, 24000), slack=0.12)


@pytest.mark.parametrize("encoding", ["mulaw", "alaw"])
def test_telephone_audio_can_have_a_wav_header(encoding):
    data = encode(Audio(data=tone(8000), sample_rate=8000), encoding, in_wav=True).data
    assert soundfile.info(io.BytesIO(data)).subtype == RAW[encoding]
    assert_is_the_tone(*soundfile.read(io.BytesIO(data)), slack=0)


@pytest.mark.parametrize("encoding", ["wav", "flac", "opus", "mp3"])
def test_no_audio_is_still_a_valid_file(encoding):
    file = io.BytesIO()
    write_audio(file, [], encoding=encoding, sample_rate=24000)
    assert not decode(file.getvalue(), encoding, 24000)[0].round(3).any()
