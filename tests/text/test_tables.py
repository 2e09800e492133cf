import io

import pytest
from openpyxl import Workbook

from siann.errors import InputError
from siann.text.tables import parse_table

ROWS = [{"word": "我們", "reading": "guán", "han": ""}, {"word": "甲,乙", "reading": "kah it", "han": "甲乙"}]


def parse(data, **options):
    data = data.encode() if isinstance(data, str) else data
    return list(parse_table(data, "t", ("word", "reading"), ("han",), **options))


@pytest.mark.parametrize(
    "data",
    [
        "word\treading\than\n我們\tguán\n甲,乙\tkah it\t甲乙",
        '\ufeffWord,READING,Han\r\n我們,guán,\r\n"甲,乙",kah it,甲乙\r\n,,\r\n',
        "My words\n\nhan;reading;word;note\r;guán; 我們 ;x\r\r甲乙;kah it;甲,乙;\r",
        "sep=|\nword|reading|han\n# a note\n我們|guán|\n甲,乙|kah it|甲乙\n",
        'word\treading\than\r\n"我們"\tguán\t\r\n"甲,乙"\tkah it\t甲乙\r\n'.encode("utf-16"),
        '{"word": "我們", "reading": "guán"}\n\n{"Word": "甲,乙", "reading": "kah it", "han": "甲乙"}\n',
        '[{"word": "我們", "reading": "guán", "han": null},\n {"word": "甲,乙", "reading": "kah it", "han": "甲乙"}]',
    ],
    ids=["tsv", "excel-csv", "title", "declared", "excel-unicode", "json-lines", "json"],
)
def test_each_way_of_saving_gives_the_same_rows(data):
    assert [row.cells for row in parse(data)] == ROWS


def test_a_workbook_with_notes_on_its_first_sheet():
    book, file = Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in (["Title"], [], [None, "Word", "Reading"], [None, 101.0, "it khòng it"]):
        sheet.append(row)
    book.save(file)
    assert parse(file.getvalue()) == [(4, {"word": "101", "reading": "it khòng it", "han": ""})]


def test_headers_may_be_missing_or_have_other_names():
    assert parse("我們,guán\n", headless=True) == [(1, ROWS[0])]
    assert parse("詞,reading\n我們,guán\n", aliases={"詞": "word"}) == [(2, ROWS[0])]


def test_a_verbatim_column_keeps_its_spaces():
    assert parse("word,reading\n  好, hó \n", verbatim=["word"])[0].cells == {
        "word": "  好",
        "reading": "hó",
        "han": "",
    }


def test_a_quotation_mark_in_tsv_is_only_a_character():
    assert [row.cells["word"] for row in parse('word\treading\n"甲\ta\n乙"\tb\n')] == ['"甲', '乙"']


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "t is empty"),
        ("name,sound\na,b\n", "line 1: expected a header with the columns word, reading"),
        ("word,reading\na,b\na,b,c\n", "line 3: 3 cells for 2 columns"),
        ('word,reading\na,b\n"c,d\ne,f\n', "line 3: .*quotation marks"),
        ('{"word": "a", "reading": "b"}\n{"word": "a"\n', "line 2: not valid JSON"),
        ('{"word": "a"}', "line 1: expected an object with word, reading"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
    ],
)
def test_refusals_name_the_line(data, message):
    with pytest.raises(InputError, match=message):
        parse(data)
