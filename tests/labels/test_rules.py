import pytest

from siann.errors import InputError
from siann.labels.files import FORMATS, read_labels, write_labels
from siann.labels.rules import check_label, parse_label, standing
from siann.v1.label_pb2 import Label

TEXT = "我們學校很大"


def single(**changes):
    return Label(**{"text": TEXT, "start": 0, "end": 2, "reading": "lán"} | changes)


def test_a_label_is_tidied():
    tidy = check_label(single(text=f"  {TEXT}\n", start=1, end=4))
    assert (tidy.text, tidy.start, tidy.end, tidy.reading, tidy.language) == (TEXT, 0, 2, "lan2", "nan")
    assert check_label(tidy) == tidy


def test_labels_with_no_id_share_one_if_they_are_for_one_place():
    assert check_label(single()).id == check_label(single(reading="guán")).id != check_label(single(end=1)).id


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"end": 7}, "offsets 0 to 7"),
        ({"start": 2}, "offsets 2 to 2"),
        ({"reading": "xyz"}, "xyz"),
        ({"reading": ""}, "reading"),
        ({"text": " "}, "no text"),
        ({"text": "，。好"}, "must mark a word"),
        ({"language": "fra"}, "Unknown language"),
        ({"translation": "lán"}, "not both"),
        ({"text": "好" * 10_001}, "limit"),
    ],
)
def test_an_invalid_label_is_told_why(changes, cause):
    with pytest.raises(InputError, match=cause):
        check_label(single(**changes))


def test_later_labels_correct_and_retract():
    labels = [single(id="a"), single(id="b"), single(id="a", reading="guán"), Label(id="b", retract=True)]
    assert [(each.id, each.reading) for each in standing(labels)] == [("a", "guan2")]


def test_a_record_is_json_or_protobuf():
    record = f'{{"id": 7, "text": "{TEXT}", "word": "我們", "reading": "lán"}}'.encode()
    assert parse_label(record) == parse_label(single(id="7").SerializeToString()) == single(id="7")
    assert parse_label(single(id="x" * 123).SerializeToString()).id == "x" * 123


@pytest.mark.parametrize("format", FORMATS)
def test_a_file_gives_back_what_was_written_and_holds_no_formula(tmp_path, format):
    labels = [
        single(id="=1+1", text='=我們說"好",', start=1, end=3),
        single(id="b", reading="-"),
        Label(id="c", text=TEXT, translation="guán ha̍k-hāu tsin tuā"),
        Label(id="d", retract=True),
    ]
    path, tidy = tmp_path / f"labels.{format}", list(map(check_label, labels))
    write_labels(path, tidy)
    assert read_labels(path) == tidy
    assert format == "jsonl" or "'=1+1" in path.read_text()


def test_a_bad_line_is_named(tmp_path):
    path = tmp_path / "labels.tsv"
    path.write_text(f"text\tword\treading\n{TEXT}\t我們\tlán\n{TEXT}\t你們\tlín\n")
    with pytest.raises(InputError, match="line 3: '你們' occurs 0 times"):
        read_labels(path)
