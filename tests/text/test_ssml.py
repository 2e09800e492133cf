import pytest

from siann.errors import InputError
from siann.text.markup import strip_markup
from siann.text.ssml import parse_ssml


def asked(text):
    actions = ((each, each.WhichOneof("action")) for each in parse_ssml(text))
    return [
        (name, getattr(each, name), text[each.start : each.end]) for each, name in actions if name != "markup"
    ]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ('<?xml version="1.0"?><speak xml:lang="zh-TW">𪜶<!-- note -->來</speak>', "𪜶來"),
        ("甲&amp;乙&#x4E19;", "甲&乙丙"),
        ("<![CDATA[<b>]]>", "<b>"),
        ('<sub alias="世界衛生組織">W&amp;O</sub>說', "世界衛生組織說"),
        ("<p><s>一</s>\r\n<s>二</s></p>", "一\r\n二"),
    ],
)
def test_the_plain_text(text, plain):
    assert strip_markup(text, parse_ssml(text)).text == plain


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('<break time="250ms"/>', [("pause", 0.25, "")]),
        ('<break strength="none"/>', [("pause", 0, "")]),
        ('<mark name="here"/>', [("mark", "here", "")]),
        ('甲<prosody rate="150%" pitch="-2st">乙</prosody>', [("rate", 1.5, "乙"), ("pitch", -2, "乙")]),
        ('<prosody pitch="+100%" volume="soft">乙</prosody>', [("pitch", 12, "乙"), ("volume", -6, "乙")]),
        ('𪜶<phoneme alphabet="x-tailo" ph="guán">我們</phoneme>', [("phoneme", "guán", "我們")]),
    ],
)
def test_directives_point_into_the_callers_text(text, expected):
    assert asked(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE speak [<!ENTITY a "b">]><speak>&a;</speak>', "DTD"),
        ("<speak>&nbsp;</speak>", "only &amp;"),
        ("甲\n乙 & 丙", "line 2, column 4.*&amp;"),
        ("<s>甲</p>", "mismatched tag"),
        ("甲</speak><speak>乙", "closes nothing"),
        ('<audio src="a.wav"/>', "<audio> is not supported"),
        ('<break time="soon"/>', "500ms or 2s"),
        ('<break time="61s"/>', "0 to 60 seconds"),
        ('<break time="60s"/>' * 61, "3,600 seconds"),
        ("<mark/>", "needs the attribute name"),
        ('<sub alias="a"><s>b</s></sub>', "only text"),
        ("<s>" * 65 + "</s>" * 65, "limit of 64"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_ssml(text)
