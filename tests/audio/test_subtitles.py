from siann.audio.subtitles import subtitles
from siann.v1.audio_pb2 import MarkTime, WordTime

WORDS = [
    WordTime(text="今天", start=0, end=2, start_time=0, end_time=0.5),
    WordTime(text="<好>", start=2, end=5, start_time=0.5, end_time=0.75),
    WordTime(text="走", start=6, end=7, start_time=3661.25, end_time=3661.5),
]


def test_srt_has_a_cue_for_each_phrase():
    assert subtitles(WORDS, format="srt") == (
        "1\n00:00:00,000 --> 00:00:00,750\n今天<好>\n\n2\n01:01:01,250 --> 01:01:01,500\n走\n\n"
    )


def test_webvtt_stamps_words_escapes_them_and_notes_marks():
    assert subtitles(WORDS[:2], format="vtt", marks=[MarkTime(name="a-->b", time=0.5)]) == (
        "WEBVTT\n\nNOTE mark 00:00:00.500 a--&gt;b\n\n"
        "00:00:00.000 --> 00:00:00.750\n今天<00:00:00.500>&lt;好&gt;\n\n"
    )


def test_by_word_and_long_phrases_give_more_cues():
    assert subtitles(WORDS, format="srt", by_word=True).count("-->") == 3
    run = [WordTime(text="台灣", start_time=at, end_time=at + 1) for at in range(10)]
    assert subtitles(run, format="srt").count("-->") == 2
