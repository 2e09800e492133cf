"""The confusion sets of Tesprasit, Charoenpornsawat and Sornlertlamvanich: strings with several readings.

Those of numbers and fractions are in `numbers`, and `cutting` finds more boundary sets as it goes.
"""

from typing import NamedTuple


class Member(NamedTuple):
    sense: str
    prior: float
    """An estimate of its share in everyday and news text."""
    words: str = ""
    """The words that are said, where they are not the string itself. A hyphen parts a compound."""
    ipa: str = ""
    """Their reading, where it is not the dictionary's."""


def _cuts(*cuts: tuple[str, float]) -> tuple[Member, ...]:
    return tuple(Member(words, prior, words) for words, prior in cuts)


BOUNDARIES = {
    "ตากลม": _cuts(("ตาก ลม", 0.5), ("ตา กลม", 0.5)),
    "มากว่า": _cuts(("มา กว่า", 0.6), ("มาก ว่า", 0.4)),
    "มากกว่า": _cuts(("มาก กว่า", 0.97), ("มา กก ว่า", 0.03)),
    "โคลง": _cuts(("โคลง", 0.85), ("โค ลง", 0.15)),
    "ขนมอบ": _cuts(("ขนม อบ", 0.85), ("ขน มอบ", 0.15)),
}

ABBREVIATIONS = {
    "ก.พ.": (
        Member("February", 0.7, "กุมภาพันธ์"),
        Member("civil service", 0.3, "คณะกรรมการ ข้าราชการ พลเรือน"),
    ),
    "กม.": (Member("kilometre", 0.8, "กิโลเมตร"), Member("law", 0.2, "กฎหมาย")),
    "อ.": (Member("district", 0.7, "อำเภอ"), Member("teacher", 0.3, "อาจารย์")),
    "ม.": (
        Member("university", 0.3, "มหาวิทยาลัย"),
        Member("metre", 0.3, "เมตร"),
        Member("school year", 0.25, ipa="m@:0"),
        Member("village", 0.15, "หมู่"),
    ),
}

NAMES = {
    "สมพล": (Member("name", 0.8, ipa="som4-phon0"), Member("equal in force", 0.2, ipa="sa1-ma3-phon0")),
    "เสมา": (Member("boundary stone", 0.85, ipa="se:4-ma:0"), Member("cactus", 0.15, ipa="sa1-maw4")),
}

SAME_PART_OF_SPEECH = {
    "เพลา": (Member("axle", 0.7, ipa="phlaw0"), Member("time", 0.3, ipa="phe:0-la:0")),
    "สระ": (Member("pool", 0.65, ipa="sa?1"), Member("vowel", 0.35, ipa="sa1-ra?1")),
    "กรี": (Member("rostrum", 0.7, ipa="kri:0"), Member("elephant", 0.3, ipa="ka1-ri:0")),
}

DIFFERENT_PART_OF_SPEECH = {
    "แหน": (Member("duckweed", 0.6, ipa="nx:4"), Member("guard", 0.4, ipa="hx:n4")),
    "พลี": (Member("give up", 0.7, ipa="phli:0"), Member("offering", 0.3, ipa="pha3-li:0")),
    "ปรัก": (Member("ruined", 0.7, ipa="pa1-rak1"), Member("silver", 0.3, ipa="prak1")),
}

CONFUSION_SETS = BOUNDARIES | ABBREVIATIONS | NAMES | SAME_PART_OF_SPEECH | DIFFERENT_PART_OF_SPEECH

COMPOUNDS = {
    "หวงแหน": "huang4-hx:n4", "แห่แหน": "hx:1-hx:n4", "เฝ้าแหน": "faw2-hx:n4", "จอกแหน": "c@:k1-nx:4",
    "แหนแดง": "nx:4-dx:ng0", "สระผม": "sa1-phom4", "พลีชีพ": "phli:0-chi:p2", "บัตรพลี": "bat1-phli:0",
    "ใบเสมา": "baj0-se:4-ma:0", "ผ่อนเพลา": "ph@n1-phlaw0",
}  # fmt: skip
"""Words in which a homograph has only one reading. They add to the dictionary."""

EXPANSIONS = {
    "ม.ค.": "มกราคม", "มี.ค.": "มีนาคม", "เม.ย.": "เมษายน", "พ.ค.": "พฤษภาคม", "มิ.ย.": "มิถุนายน",
    "ก.ค.": "กรกฎาคม", "ส.ค.": "สิงหาคม", "ก.ย.": "กันยายน", "ต.ค.": "ตุลาคม", "พ.ย.": "พฤศจิกายน",
    "ธ.ค.": "ธันวาคม", "จ.": "จังหวัด", "ต.": "ตำบล", "ถ.": "ถนน", "ซ.": "ซอย", "น.": "นาฬิกา",
    "ชม.": "ชั่วโมง", "กก.": "กิโลกรัม", "ซม.": "เซนติเมตร", "มม.": "มิลลิเมตร", "ตร.ม.": "ตาราง-เมตร",
    "ตร.กม.": "ตาราง-กิโลเมตร", "ดร.": "ด็อกเตอร์", "นพ.": "นาย-แพทย์", "พญ.": "แพทย์-หญิง",
    "น.ส.": "นาง-สาว", "ด.ช.": "เด็ก-ชาย", "ด.ญ.": "เด็ก-หญิง", "ศ.": "ศาสตราจารย์",
    "รศ.": "รอง-ศาสตราจารย์", "ผศ.": "ผู้ช่วย-ศาสตราจารย์", "พล.อ.": "พล-เอก", "พ.ต.อ.": "พัน-ตำรวจ-เอก",
    "พ.ต.ท.": "พัน-ตำรวจ-โท", "รพ.": "โรงพยาบาล", "ร.ร.": "โรงเรียน", "พ.ร.บ.": "พระราชบัญญัติ",
    "โทร.": "โทร", "ฯลฯ": "และ อื่น อื่น",
}  # fmt: skip
"""Abbreviations with one reading. Any other is read as the names of its letters."""
