import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import siann
from siann.errors import InputError
from siann.languages.tha import numbers
from siann.languages.tha.speller import parse_reading


def spoken(text, **options):
    return [token for token in siann.read(text, lang="tha", **options).tokens if token.reading]


def token_of(text, string):
    return next(token for token in spoken(text) if token.text == string)


@pytest.mark.parametrize(
    ("text", "string", "reading"),
    [
        ("ลุงออกมานั่งตากลมใต้ถุนเรือน", "ตากลม", "ta:k1 lom0"),
        ("หลานของป้าตากลมโตเหมือนตุ๊กตา", "ตากลม", "ta:0 klom0"),
        ("วันนี้ลูกค้าเยอะมากกว่าเมื่อวาน", "มากกว่า", "ma:k2 kwa:1"),
        ("ป้าขายข้าวแกงมากว่ายี่สิบปี", "มากว่า", "ma:0 kwa:1"),
        ("ครูสงสัยมากว่าใครลืมปิดไฟ", "มากว่า", "ma:k2 wa:2"),
        ("รถของลุงเพลาหักต้องเรียกช่าง", "เพลา", "phlaw0"),
        ("ครั้นเพลาค่ำนางก็จุดตะเกียง", "เพลา", "phe:0-la:0"),
        ("ห่านกินแหนที่ลอยอยู่ในบ่อ", "แหน", "nx:4"),
        ("ทหารคอยแหนอยู่รอบวัง", "แหน", "hx:n4"),
        ("มีเต่าว่ายอยู่ในสระข้างศาลา", "สระ", "sa?1"),
        ("ภาษาลาวมีสระเสียงสั้นหลายเสียง", "สระ", "sa1-ra?1"),
    ],
)
def test_context_decides_boundaries_and_homographs(text, string, reading):
    assert token_of(text, string).reading == parse_reading(reading)


@pytest.mark.parametrize(
    ("text", "string", "words"),
    [
        ("งานวัดเริ่มวันที่ 7 ก.พ. ปีหน้า", "ก.พ.", "กุมภาพันธ์"),
        ("เขาไปติดต่อสำนักงาน ก.พ. เรื่องทุน", "ก.พ.", "คณะกรรมการ ข้าราชการ พลเรือน"),
        ("อย่าลืมเขียนรหัสไปรษณีย์ 57100", "57100", "ห้าเจ็ดหนึ่งศูนย์ศูนย์"),
        ("จักรยานคันนี้ราคา 57100 บาท", "57100", "ห้าหมื่นเจ็ดพันหนึ่งร้อย"),
        ("ป้าอยู่บ้านเลขที่ 3/8 ถนนเจริญกรุง", "3/8", "สาม ทับ แปด"),
        ("เติมนม 3/8 ถ้วย", "3/8", "สาม ส่วน แปด"),
        ("เวลา 18:45 ราคา 2.75 บาท", "18:45", "สิบแปด นาฬิกา สี่สิบห้า นาที"),
        ("เวลา 18:45 ราคา 2.75 บาท", "2.75", "สอง จุด เจ็ดห้า"),
        ("เปิด 9.00-16.30 น.", "9.00-16.30 น.", "เก้า นาฬิกา ถึง สิบหก นาฬิกา สามสิบ นาที"),
        ("เกิด 5/12/2531", "5/12/2531", "ห้า ธันวาคม สองพันห้าร้อยสามสิบเอ็ด"),
        ("จ่าย ฿1,020.5", "฿1,020.5", "หนึ่งพันยี่สิบ จุด ห้า บาท"),
        ("อุณหภูมิ -4 องศา", "-4", "ลบ สี่"),
        ("ส้ม ๒๑ ผล", "๒๑", "ยี่สิบเอ็ด"),
        ("ต้นเดือนมี.ค.นี้", "มี.ค.", "มีนาคม"),
    ],
)
def test_numbers_and_abbreviations_are_one_token_each(text, string, words):
    assert token_of(text, string).han == words


@pytest.mark.parametrize("form", numbers.FORMS, ids=lambda form: form.example)
def test_each_form_of_number_takes_its_example(form):
    assert numbers.form_at(form.example, 0) == (form, form.example)


def test_an_implausible_cut_needs_no_context():
    assert [token.text for token in spoken("ไปหามเหสี")] == ["ไป", "หา", "มเหสี"]


def test_a_doubtful_cut_that_no_table_lists_becomes_a_confusion_set():
    (token,) = spoken("หากลอง", explain=True)
    assert {candidate.han for candidate in token.candidates} == {"หาก ลอง", "หา กลอง"}


def test_an_unknown_word_is_read_by_rule_and_marked():
    reading = siann.read("แมว จุ๊งกิ๊ง", lang="tha")
    assert [token.decided_by for token in reading.tokens] == ["lexicon", "", "rule:spelling"]
    assert reading.spell("words") == "แมว/mɛːw˧ จุ๊งกิ๊ง/*t͡ɕuŋ˦˥.kiŋ˦˥"


def test_the_repetition_mark_repeats_the_word_before():
    assert siann.read("เด็ก ๆ", lang="tha").spell("numbered") == "dek̚1 dek̚1"


def test_two_keystrokes_for_one_letter_read_as_that_letter():
    typed = "น\u0e4d\u0e49\u0e32\u0e40\u0e40ข็ง"
    (token,) = spoken(typed)
    assert (token.text, token.reading) == (typed, spoken("น้ำแข็ง")[0].reading)


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [("digits", "120", "หนึ่งสองศูนย์"), ("ordinal", "2", "ที่ สอง"), ("date", "3/4", "สาม เมษายน")],
)
def test_say_as(kind, text, words):
    (token,) = spoken(f'<speak><say-as interpret-as="{kind}">{text}</say-as></speak>', ssml=True)
    assert token.han == words


@pytest.mark.parametrize(("kind", "text"), [("date", "40/40"), ("colour", "1"), ("cardinal", "แมว")])
def test_say_as_refuses_what_it_cannot_read(kind, text):
    with pytest.raises(InputError, match="say-as"):
        spoken(f'<speak><say-as interpret-as="{kind}">{text}</say-as></speak>', ssml=True)


@given(st.text([*map(chr, range(0xE01, 0xE5C)), *"0123456789.,:/-% a฿"], max_size=30))
def test_any_text_is_covered_and_can_be_spelled(text):
    reading = siann.read(f"ดี{text}", lang="tha")
    assert "".join(token.text for token in reading.tokens) == f"ดี{text}"
    assert not set(reading.spell("numbered")) & set("˥˦˧˨˩")


def test_speech_is_refused():
    with pytest.raises(InputError, match="Taiwanese"):
        siann.say("แมว", lang="tha")


def run_read(preamble, home):
    program = f"import sys\n{preamble}\nfrom siann.cli import main\nmain()"
    command = [sys.executable, "-c", program, "read", "--lang", "tha", "แมว 2 ตัว"]
    return subprocess.run(command, capture_output=True, text=True, env={**os.environ, "HOME": str(home)})


def test_reading_opens_no_socket_and_writes_nothing(tmp_path):
    done = run_read(
        "import os; sys.addaudithook(lambda e, _: e.startswith('socket.') and os._exit(9))", tmp_path
    )
    assert (done.returncode, done.stdout) == (0, "mɛːw˧ sɔːŋ˩˩˦ tua̯˧\n")
    assert not list(tmp_path.iterdir())


def test_without_the_extra_one_line_says_what_to_install(tmp_path):
    done = run_read("sys.modules['pythainlp'] = None", tmp_path)
    assert done.returncode == 1
    assert done.stderr == "siann: Thai needs PyThaiNLP. Install it with: pip install 'siann[thai]'\n"
