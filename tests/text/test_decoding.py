import pytest

from siann.errors import InputError
from siann.text.decoding import BLOCK, decode

TEXT = "明天的天氣很好，\r\n\r\n我們去爬山。\n"


def decoded(data, step=BLOCK, **options):
    return "".join(
        decode((data[at : at + step] for at in range(0, len(data), step)), name="a.txt", **options)
    )


@pytest.mark.parametrize("step", [1, BLOCK])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp950", "gb18030"]
)
def test_the_encoding_is_found(encoding, step):
    assert decoded(TEXT.encode(encoding), step) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("你好", "cp950"),
        ("你好", "gb18030"),
        ("这里没有人", "gb18030"),
        ("𪜶兜真遠，我欲去", "gb18030"),
        ("tai5 uan5\n", "utf-16-le"),
    ],
)
def test_short_files(text, encoding):
    assert decoded(text.encode(encoding)) == text


def test_a_long_ascii_opening_settles_nothing():
    text = "plain\n" * BLOCK + TEXT
    assert decoded(text.encode("cp950")) == text


def test_an_ambiguous_file_asks_for_its_encoding():
    data = "機車".encode("cp950")
    with pytest.raises(InputError, match="--encoding"):
        decoded(data)
    assert decoded(data, encoding="big5") == "機車"


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (TEXT.encode() * 3 + b"\xff" + TEXT.encode(), {}, "a.txt, line 10: not valid utf-8"),
        (TEXT.encode()[:-2], {}, "line 3: not valid utf-8"),
        (TEXT.encode("cp950"), {"encoding": "utf-8"}, "line 1: not valid utf-8"),
        (b"%PDF-1.7", {}, "is a PDF"),
        (bytes(range(256)), {}, "not UTF-8, UTF-16, Big5 or GB18030"),
        (b"a", {"encoding": "rot13"}, "Unknown encoding"),
    ],
    ids=["damaged", "cut short", "misnamed", "pdf", "binary", "unknown"],
)
def test_refusals_name_the_cause(data, options, message):
    with pytest.raises(InputError, match=message):
        decoded(data, **options)
