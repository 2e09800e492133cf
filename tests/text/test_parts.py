import pytest
from hypothesis import given
from hypothesis import strategies as st

from siann.errors import InputError
from siann.text import limits
from siann.text.parts import CONTEXT, Splitter, join, split, split_stream
from siann.v1.audio_pb2 import AudioOptions
from siann.v1.markup_pb2 import LexiconEntry
from siann.v1.utterance_pb2 import Options, Utterance


def speech(text="", **fields):
    return Utterance(text=text, audio_options=AudioOptions(), **fields)


def texts(parts):
    return [part.text for part in parts]


@pytest.mark.parametrize(
    "expected",
    [
        ["雨停了，", "路還是濕的，小心走。", "「知道了！」", "他說。"],
        ["，雨停了。"],
        ["共3.5元、1,200個，", "時間是18：30。"],
        ["看a.com/?q=1就好"],
        ["第一行\r\n", "第二行\n\n", "第三行"],
        ["Lí hó, ", "tsia̍h-pá--buē? ", "Hó."],
    ],
)
def test_speech_starts_with_a_clause_and_goes_on_by_sentence(expected):
    assert texts(split(speech("".join(expected)))) == expected


def test_a_short_text_to_read_is_one_part():
    (part,) = split(Utterance(id="a", text="雨停了。路還是濕的。"))
    assert (part.id, part.part.index, part.part.last, part.part.before) == ("a", 0, True, "")


@given(
    st.lists(st.sampled_from(["雨", "停了" * 30, "，", "。", "\r\n", " ", "3.5", "a"]), max_size=60),
    st.integers(1, 90),
)
def test_parts_cover_the_text_and_do_not_depend_on_how_it_arrives(pieces, step):
    text = "好" + "".join(pieces)
    parts = split(speech(text))
    assert list(split_stream(speech(), (text[at : at + step] for at in range(0, len(text), step)))) == parts
    assert join(parts).text == text
    assert [part.part.last for part in parts] == [False] * (len(parts) - 1) + [True]
    for index, part in enumerate(parts):
        start, end = part.part.offset, part.part.offset + len(part.text)
        assert (part.part.index, text[start:end]) == (index, part.text)
        assert (part.part.before, part.part.after) == (text[:start][-CONTEXT:], text[end:][:CONTEXT])
        assert len(part.text) <= 101
        assert not (part.text.endswith("\r") and part.part.after.startswith("\n"))


def test_a_live_stream_gives_each_clause_once_it_is_surely_complete():
    splitter = Splitter(speech())
    given_out = [texts(splitter.feed(piece) + splitter.flush()) for piece in ("雨停", "了，氣溫3.", "5度。")]
    assert given_out == [[], ["雨停了，"], ["氣溫3.5度。"]]
    (last,) = splitter.finish()
    assert (last.text, last.part.last, last.part.offset) == ("", True, 11)


def test_ssml_parts_keep_what_spans_them_and_have_plain_context():
    text = '<prosody rate="50%"><s>下雨</s><s><sub alias="甲，乙">x</sub>停了</s></prosody>'
    first, second = split(speech(text, options=Options(ssml=True)))
    assert first.text + second.text == text
    assert (first.part.after, second.part.before) == ("甲，乙停了", "下雨")
    for part in (first, second):
        limits.check_request(part)
        assert [directive.rate for directive in part.directives if directive.rate] == [0.5]


def test_a_lexicon_word_with_punctuation_is_not_cut():
    lexicon = [LexiconEntry(word="哇！好棒", reading="tsan2")]
    assert texts(split(speech("哇！好棒的車。", lexicon=lexicon))) == ["哇！好棒的車。"]


def test_a_part_carries_only_its_share_of_a_large_lexicon_in_either_script():
    words = ["電腦", "飛機", *(f"word{number}" for number in range(500))]
    request = Utterance(text="这台电脑", lexicon=[LexiconEntry(word=word, reading="a1") for word in words])
    assert [entry.word for entry in split(request)[0].lexicon] == ["電腦"]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"text": " \n"}, "empty"),
        ({"text": "好" * (limits.TEXT_LENGTH + 1)}, "200,000 characters"),
        ({"text": "好", "lexicon": [{}] * (limits.LEXICON_ENTRIES + 1)}, "100,000 entries"),
        ({"text": "好", "directives": [{"start": 0, "end": 5, "rate": 1}]}, "outside the text"),
    ],
    ids=["empty", "length", "lexicon", "directive"],
)
def test_refusals(fields, message):
    with pytest.raises(InputError, match=message):
        split(Utterance(**fields))
