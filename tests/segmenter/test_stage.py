"""The segmenter, seen through the tokens that the whole pipeline gives."""

from itertools import pairwise
from xml.sax.saxutils import escape

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import siann
from siann.api import run_parts
from siann.snapshots.shelf import FixedShelf
from siann.text import parts
from siann.v1.audio_pb2 import AudioOptions
from siann.v1.token_pb2 import TOKEN_KIND_FOREIGN, TOKEN_KIND_NUMBER, TOKEN_KIND_WORD
from siann.v1.utterance_pb2 import Utterance

PIECES = [
    *"我不的年月第萬多臺们𪜶0123.,:/-~%$+() \r\n，。３aAxé\u0301\u200b\ufeff👍<&½",
    "10",
    "2024",
    "km",
    "tâi",
    "--",
]
TEXTS = st.text() | st.lists(st.sampled_from(PIECES), max_size=30).map("".join)


def numbered(text, **options):
    return siann.read(text, **options).spell("numbered")


def assert_covers(tokens, text):
    assert "".join(token.text for token in tokens) == text
    assert all(text[token.start : token.end] == token.text for token in tokens)
    assert all(left.end == right.start for left, right in pairwise(tokens))


@settings(max_examples=300)
@given(TEXTS, st.sampled_from(["mandarin", "taiwanese"]))
@example("\u200b", "mandarin")
def test_any_text_is_covered_by_its_tokens(text, source):
    if not text.strip():
        with pytest.raises(siann.InputError, match="empty"):
            siann.read(text, source=source)
        return
    reading = siann.read(text, source=source)
    assert_covers(reading.tokens, text)
    for token in reading.tokens:
        if any(sign.isascii() and sign.isalnum() for sign in token.text):
            assert token.reading or token in reading.skipped
        assert token.reading or token.kind not in (TOKEN_KIND_NUMBER, TOKEN_KIND_FOREIGN)
    for format in ("tailo", "numbered", "poj", "ipa", "han"):
        reading.spell(format, tones="surface")


ELEMENTS = [
    "s",
    'sub alias="一，2"',
    'sub alias=""',
    'phoneme ph="hó"',
    'prosody rate="slow"',
    'say-as interpret-as="digits"',
]
SSML = st.recursive(
    TEXTS.map(escape) | st.sampled_from(["<break/>", '<mark name="m"/>', "<!--\n-->", "42"]),
    lambda inner: (
        st.lists(inner, max_size=4).map("".join)
        | st.builds(lambda tag, body: f"<{tag}>{body}</{tag.split()[0]}>", st.sampled_from(ELEMENTS), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=200)
@given(SSML, st.booleans())
def test_any_ssml_is_covered_or_refused(text, in_clauses):
    request = Utterance(
        text=text, options={"ssml": True}, audio_options=AudioOptions() if in_clauses else None
    )
    try:
        assert_covers(read_in_parts(request), text)
    except siann.InputError as error:
        assert str(error).startswith(("Bad SSML", "The text is empty"))


def read_in_parts(request):
    pieces = parts.split(request)
    for piece in pieces:
        piece.ClearField("audio_options")
    return parts.join(list(run_parts(pieces, FixedShelf()))).tokens


def test_clause_sized_parts_read_as_the_whole_does():
    text = "我們不要在路上吵架，你先上車，我不會怪你。\n他說3/4要上台北，我們下午就走，不然來不及。" * 4
    in_clauses = read_in_parts(Utterance(text=text, audio_options=AudioOptions()))
    assert list(in_clauses) == list(siann.read(text).tokens)


def test_half_a_surrogate_pair_is_refused():
    with pytest.raises(siann.InputError, match="U\\+D83D"):
        siann.read("好\ud83d")


@pytest.mark.parametrize(
    ("odd", "plain"),
    [
        ("、；下週考試", "下週考試"),
        ("台灣──電話──學校....電腦", "台灣，電話，學校，電腦"),
        ("有４８０戶，約６．５％", "有480戶，約6.5%"),
        ("他们后天要买电脑", "他們後天要買電腦"),
        ("臺中的廟裏", "台中的廟裡"),
        ("學\u200b校\ufeff很漂\u2060亮", "學校很漂亮"),
        ("\uf98e輕人", "年輕人"),
        ("二○○八年", "二零零八年"),
    ],
)
def test_ways_of_writing_that_read_alike(odd, plain):
    assert numbered(odd) == numbered(plain)


def test_punctuation_alone_has_no_syllables():
    assert numbered("？！——…") == ""


def test_what_cannot_be_spoken_is_listed():
    reading = siann.read("恭喜🎉🎉發財あ")
    assert [(token.text, token.start) for token in reading.skipped] == [("🎉🎉", 2), ("あ", 6)]
    assert reading.spell("numbered") == numbered("恭喜發財")


def test_braces_and_tags_are_only_text():
    spoken = [token.text for token in siann.read("{地址}和<i>電話</i>%s").tokens if token.reading]
    assert spoken == ["地址", "和", "i", "電話", "i", "%", "s"]


def test_offsets_count_code_points():
    tokens = siann.read("𪜶來矣", source="taiwanese").tokens
    assert (tokens[0].text, tokens[0].reading, tokens[1].start) == ("𪜶", "in1", 1)


@pytest.mark.parametrize(
    ("text", "format", "tones", "expected"),
    [
        ("ḿ n̄g hn̂g", "numbered", "citation", "m2 ng7 hng5"),
        ("ḿ n̄g hn̂g", "poj", "citation", "ḿ n̄g hn̂g"),
        ("tsa̋ng-si6-hó", "numbered", "surface", "tsang9 si3 ho2"),
        ("欲望", "numbered", "surface", "iok4 bong7"),
        ("khuànn-thinn", "poj", "citation", "khòaⁿ-thiⁿ"),
        ("有3隻káu", "numbered", "citation", "u7 sann1 tsiah4 kau2"),
    ],
)
def test_taiwanese_input(text, format, tones, expected):
    assert siann.read(text, source="taiwanese").spell(format, tones=tones) == expected


def test_the_lexicon_wins_over_the_model_longest_first_in_either_script():
    lexicon = {"我們": "gún", "長榮": "tiông-îng", "長榮大學": "tiông-tāi", "IT": "ai1-thi1"}
    tokens = siann.read("我们在长荣大学用ITEM", lexicon=lexicon).tokens
    assert [(token.text, token.reading) for token in tokens if token.decided_by == "user"] == [
        ("我们", "gun2"),
        ("长荣大学", "tiong5-tai7"),
    ]


def test_ssml_sets_readings():
    text = (
        '<speak><phoneme ph="guán">我們</phoneme><sub alias="台灣">TW</sub>'
        '<say-as interpret-as="digits">12</say-as></speak>'
    )
    reading = siann.read(text, ssml=True, lexicon={"我們": "lán"})
    assert reading.spell("numbered") == "guan2 tai5 uan5 it4 ji7"
    assert [token.text for token in reading.tokens if token.kind == TOKEN_KIND_WORD] == ["我們", "TW"]


@pytest.mark.parametrize("unit", ["好", "7", "a", "1.", "1,", "a-", "-", "\u0301", "1/", "a@"])
def test_a_long_run_of_one_kind(unit):
    text = unit * (100_000 if unit in "好7" else 5_000)
    assert siann.read(text).tokens[-1].end == len(text)
