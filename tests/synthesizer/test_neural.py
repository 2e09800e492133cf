import json
from pathlib import Path

import numpy as np
import onnx
import parselmouth
import pytest
from huggingface_hub import hf_hub_download

import siann
from siann.errors import ModelError

RATE, HOP = 16000, 160
SYMBOLS = ["_", "^", "$", " ", "-", "a", "c", "h", "i", "n", "p", "s", "t", "á", "\u030d", "1", "2", "8"]
IDS = {symbol: number for number, symbol in enumerate(SYMBOLS)}
PIPER = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"

# Each id lasts 4 frames, and its samples are its number in hundredths, so the audio spells out the input.
GRAPH = """
<ir_version: 8, opset_import: ["" : 17]>
tiny (int64[1, N] {ids} {others}) => (float[M] waveform)
<float zero = {{0}}, float four = {{4}}, float hop = {{160}}, float hundred = {{100}}, float one = {{1}},
 int64 axis = {{0}}, int64[1] flat = {{-1}}, int64[2] column = {{-1, 1}}, int64[1] across = {{1}}>
{{
    row = Cast<to = 1>({ids})
    numbers = Reshape(row, flat)
    nothing = Mul(numbers, zero)
    own = Add(nothing, four)
    frames = Ceil(own)
    lengths = Mul(frames, hop)
    ends = CumSum(lengths, axis)
    total = ReduceSum<keepdims = 0>(lengths)
    times = Range(zero, total, one)
    upright = Reshape(times, column)
    past = GreaterOrEqual(upright, ends)
    counted = Cast<to = 7>(past)
    at = ReduceSum<keepdims = 0>(counted, across)
    spelled = Gather(numbers, at)
    waveform = Div(spelled, hundred)
}}
"""


def save_model(path, ids, others, **metadata):
    model = onnx.parser.parse_model(GRAPH.format(ids=ids, others=others))
    onnx.helper.set_model_props(model, metadata)
    path.parent.mkdir(exist_ok=True)
    onnx.save(model, path)


def write_json(path, value):
    path.write_text(json.dumps(value))


def transformers(folder):
    save_model(folder / "onnx/model.onnx", "input_ids", ", int64[1, N] attention_mask")
    write_json(folder / "vocab.json", IDS)
    write_json(folder / "config.json", {"sampling_rate": RATE})
    return folder


def sherpa(folder):
    others = ", int64[1] x_length, float[1] noise_scale, float[1] length_scale, float[1] noise_scale_w"
    save_model(folder / "model.onnx", "x", others, sample_rate=str(RATE))
    (folder / "tokens.txt").write_text(
        "".join(f"{symbol} {IDS[symbol]}\n" for symbol in IDS), encoding="utf-8"
    )
    return folder


def piper(folder):
    save_model(folder / "nan.onnx", "input", ", int64[1] input_lengths, float[3] scales")
    ids = {symbol: [number] for symbol, number in IDS.items()}
    config = {"audio": {"sample_rate": RATE}, "phoneme_type": "text", "phoneme_id_map": ids}
    write_json(folder / "nan.onnx.json", config)
    return folder


def say(text, voice, **options):
    return siann.say(text, source="taiwanese", voice=voice, sample_rate=RATE, **options)


def spelled(speech):
    middles = np.frombuffer(speech.pcm, "<i2")[2 * HOP :: 4 * HOP] / 32767
    return "".join(SYMBOLS[round(100 * each)] for each in middles).rstrip("_")


@pytest.mark.parametrize(
    ("layout", "opening", "closing"), [(transformers, "_", ""), (sherpa, "_", ""), (piper, "^_", "_$")]
)
def test_each_layout_is_fed_poj_between_blanks(tmp_path, layout, opening, closing):
    speech = say("Tsia̍h-pá sann", layout(tmp_path))
    assert spelled(speech) == opening + "_".join("chia\u030dh-pá sann") + closing
    first, second = speech.words
    assert [first.start_time, second.start_time, second.end_time] == pytest.approx(
        [0.04 * (len(opening) + 2 * symbols) for symbols in (0, 10, 14)]
    )


def test_settings_choose_the_script_and_the_tones(tmp_path):
    write_json(transformers(tmp_path) / "siann.json", {"script": "numbered", "tones": "surface"})
    assert spelled(say("pá-pá", tmp_path)).replace("_", "") == "pa1-pa2"


def test_rate_and_volume_reach_the_model(tmp_path):
    text = '<speak>pa <prosody rate="50%" volume="+6dB">pa</prosody></speak>'
    first, second = say(text, transformers(tmp_path), ssml=True).words
    assert second.end_time - second.start_time == pytest.approx(2 * 4 * 0.04)
    assert say("pa", tmp_path, rate=2).words[0].end_time == pytest.approx(0.04 + 4 * 0.02)
    loud, usual = (
        np.frombuffer(say(each, tmp_path, ssml=True).pcm, "<i2").max() for each in (text, "<speak>pa</speak>")
    )
    assert first.start_time < second.start_time
    assert loud > 1.7 * usual


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("onnx/model.onnx", "not a model", "not an ONNX model"),
        ("config.json", "{}", "Cannot read the settings"),
        ("vocab.json", None, "vocab.json or tokens.txt"),
        ("vocab.json", '{"p": 1}', "no symbol 'a'"),
        ("siann.json", '{"script": "han"}', "one of poj, tailo"),
        ("siann.json", "[", "JSON object"),
    ],
)
def test_a_broken_voice_is_explained(tmp_path, name, content, message):
    path = transformers(tmp_path) / name
    path.unlink(missing_ok=True)
    if content:
        path.write_text(content)
    with pytest.raises(ModelError, match=message):
        say("pa", tmp_path)


def test_another_kind_of_model_is_refused(tmp_path):
    graph = GRAPH.format(ids="input_ids", others="").replace("Ceil", "Floor")
    onnx.save(onnx.parser.parse_model(graph), transformers(tmp_path) / "onnx/model.onnx")
    with pytest.raises(ModelError, match="not a VITS model"):
        say("pa", tmp_path)


def test_a_real_english_piper_voice_speaks_with_our_tones(tmp_path):
    for name in (PIPER, PIPER + ".json"):
        (tmp_path / Path(name).name).symlink_to(hf_hub_download("rhasspy/piper-voices", name))
    speech = say("ma ma ma ma ma, mà, mà, mà, ma, ma, ma, tshiūnn n̂g-sik ji̍t-thâu", tmp_path, rate=0.7)
    track = parselmouth.Sound(np.frombuffer(speech.pcm, "<i2") / 32768, RATE).to_pitch()
    times, hertz = track.xs(), track.selected_array["frequency"]

    def pitch(words):
        return np.median(hertz[(times > words[0].start_time) & (times < words[-1].end_time) & (hertz > 0)])

    assert 3 < speech.duration < 20
    assert pitch(speech.words[8:11]) > 1.12 * pitch(speech.words[5:8])
