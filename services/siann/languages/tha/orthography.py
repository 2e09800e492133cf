"""The rules of Thai spelling: every way to read a syllable that starts at some place in a word."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from siann.languages.tha.speller import FALLING, HIGH, LOW, MID, RISING


def _by_letter(groups: dict[str, str]) -> dict[str, str]:
    return {letter: sound for sound, letters in groups.items() for letter in letters}


# fmt: off
_INITIALS = _by_letter({
    "k": "ก", "kʰ": "ขฃคฅฆ", "ŋ": "ง", "t͡ɕ": "จ", "t͡ɕʰ": "ฉชฌ", "s": "ซศษส", "j": "ญย", "d": "ฎด", "t": "ฏต",
    "tʰ": "ฐฑฒถทธ", "n": "ณน", "b": "บ", "p": "ป", "pʰ": "ผพภ", "f": "ฝฟ", "m": "ม", "r": "ร", "l": "ลฬ",
    "w": "ว", "h": "หฮ", "ʔ": "อ",
})
_FINALS = _by_letter({
    "k̚": "กขคฆ", "ŋ": "ง", "t̚": "จชซฌฎฏฐฑฒดตถทธศษส", "n": "ญณนรลฬ", "p̚": "บปพฟภ",
    "m": "ม", "j": "ย", "w": "ว",
})
_CLASSES = _by_letter({"mid": "กจฎฏดตบปอ", "high": "ขฃฉฐถผฝศษสห"})
_SONORANTS = "งญณนมยรลวฬ"
_CLUSTERS = re.compile("[กขค][รลว]|[ปพบฟ][รล]|[ตดท]ร|ผล")
_SILENT_R = re.compile("[ทศสซจ]ร")  # ทราบ, ศรี, จริง

# A vowel as it is written around its consonant (-), and its sounds.
_OPEN_VOWELS = {
    "-": "a ɔː", "-ะ": "a", "-า": "aː", "-ิ": "i", "-ี": "iː", "-ึ": "ɯ", "-ือ": "ɯː", "-ุ": "u", "-ู": "uː",
    "เ-ะ": "e", "เ-": "eː", "แ-ะ": "ɛ", "แ-": "ɛː", "โ-ะ": "o", "โ-": "oː", "เ-าะ": "ɔ", "-อ": "ɔː",
    "เ-อะ": "ɤ", "เ-อ": "ɤː", "เ-ีย": "ia̯", "เ-ียะ": "ia̯ʔ", "เ-ือ": "ɯa̯", "-ัว": "ua̯", "-ัวะ": "ua̯ʔ",
    "-ำ": "am aːm", "ใ-": "aj aːj", "ไ-": "aj aːj", "ไ-ย": "aj", "เ-า": "aw aːw", "เ-ย": "ɤːj", "-รร": "an",
    "-ร": "ɔːn", "-็": "ɔ",
}
_CLOSED_VOWELS = {
    "-": "o", "-ั": "a", "-า": "aː", "-ิ": "i", "-ี": "iː", "-ึ": "ɯ", "-ื": "ɯː", "-ุ": "u", "-ู": "uː",
    "เ-็": "e", "เ-": "eː e", "แ-็": "ɛ", "แ-": "ɛː ɛ", "โ-": "oː", "-็อ": "ɔ", "-อ": "ɔː ɔ", "เ-ิ": "ɤː ɤ",
    "เ-อ": "ɤː", "เ-ีย": "ia̯", "เ-ือ": "ɯa̯", "-ว": "ua̯", "-รร": "a",
}
# fmt: on
_VOWEL_START = re.compile("([ัิ-ู็]?)([่-๋]?)")
_TAILS = sorted({re.sub(".*-[ัิ-ู็]?", "", vowel) for vowel in _OPEN_VOWELS | _CLOSED_VOWELS})
_LETTERS_UNDER_KARAN = ("", "[ก-ฮ][ิุ]?์", "[ก-ฮ]{2}[ิุ]?์")  # สัตว์, จันทร์
_SILENCES = [re.compile(pattern) for pattern in _LETTERS_UNDER_KARAN]
_CODAS = {
    "final": re.compile("(?:[รลห]์)?([ก-ฮ])"),  # บาน, ฟิล์ม
    "final and silent r": re.compile("([กคชตทป])ร"),  # บัตร
    "silent r and final": re.compile("[รห]([ถทตธม])"),  # สามารถ, พรหม
    "doubled final": re.compile("([ทฑตฏ])[ธฒถฐต]"),  # พุทธ
    "final and silent vowel": re.compile("([ตธมทฒ])[ิุ]"),  # ชาติ, เหตุ
}
_NEEDS_CONSONANT = re.compile("[ะ-ฺๅ็-๎]")


class Syllable(NamedTuple):
    """One syllable, or two where a consonant leads another, as in ขนม."""

    end: int
    """Where the next begins. That is at this one's last letter if the letter is read twice, as in ผลไม้."""
    written: str
    sounds: str
    """As in `Token.reading`, but with no glottal stop after a short vowel."""
    rules: tuple[str, ...]
    """Names the rules that were used for the onset, the vowel and the coda."""


class _Onset(NamedTuple):
    size: int
    sounds: str
    tone_class: str
    rule: str


def tone(tone_class: str, mark: str, rhyme: str) -> str:
    if mark:
        tones = (FALLING, HIGH, HIGH, RISING) if tone_class == "low" else (LOW, FALLING, HIGH, RISING)
        return tones[ord(mark) - ord("่")]
    long = "ː" in rhyme or "a̯" in rhyme
    if rhyme[-1] in "mnŋjw" or rhyme.endswith(("ː", "a̯")):
        return RISING if tone_class == "high" else MID
    if tone_class != "low":
        return LOW
    return FALLING if long and rhyme[-1] != "ʔ" else HIGH


def letter_name(letter: str) -> str:
    """How a consonant is said in an abbreviation."""
    return f"{_INITIALS[letter]}ɔː{tone(_CLASSES.get(letter, 'low'), '', 'ɔː')}"


def is_consonant(letter: str) -> bool:
    return letter in _INITIALS


def _onsets(letters: str, *, may_lead: bool = True) -> Iterator[_Onset]:
    first, second = letters[:1], letters[1:2]
    if first in ("ฤ", "ฦ") or first not in _INITIALS:
        return
    sound, tone_class = _INITIALS[first], _CLASSES.get(first, "low")
    yield _Onset(1, sound, tone_class, "single")
    if second not in _INITIALS:
        return
    if _CLUSTERS.match(letters):
        yield _Onset(2, sound + _INITIALS[second], tone_class, f"cluster {letters[:2]}")
    if _SILENT_R.match(letters):
        yield _Onset(2, sound if first == "จ" else "s", tone_class, f"silent r {first}")
    if (first == "ห" and second in _SONORANTS) or letters[:2] == "อย":
        yield _Onset(2, _INITIALS[second], tone_class, f"silent {first}")
    elif may_lead:
        leader = f"{sound}a{tone(tone_class, '', 'a')}-"
        for led in _onsets(letters[1:], may_lead=False):
            lends = second in _SONORANTS and tone_class != "low"
            rule = f"led by {first}{' with its class' * lends}"
            yield _Onset(led.size + 1, leader + led.sounds, tone_class if lends else led.tone_class, rule)


def _codas(word: str, start: int) -> Iterator[tuple[int, int, str, str]]:
    """Where the coda's letters end, where the next syllable starts, its sound and its rule."""
    for rule, pattern in _CODAS.items():
        if (found := pattern.match(word, start)) and found[1] in _FINALS:
            end, sound = found.end(), _FINALS[found[1]]
            for after in _after_silence(word, end):
                yield after, after, sound, f"{rule} {found[1]}"
            if rule == "final" and end < len(word):
                yield end, end - 1, sound, f"linking {found[1]}"


def _after_silence(word: str, start: int) -> Iterator[int]:
    for pattern in _SILENCES:
        if (found := pattern.match(word, start)) and not _NEEDS_CONSONANT.match(word, found.end()):
            yield found.end()


def _vowels(word: str, start: int, lead: str) -> Iterator[tuple[int, str, str, str, str]]:
    """Where the vowel ends, its name, its tone mark, and its sounds in an open and in a closed syllable."""
    found = _VOWEL_START.match(word, start)
    assert found
    for tail in _TAILS:
        if word.startswith(tail, found.end()):
            name = f"{lead}-{found[1]}{tail}"
            yield (
                found.end() + len(tail),
                name,
                found[2],
                _OPEN_VOWELS.get(name, ""),
                _CLOSED_VOWELS.get(name, ""),
            )


def syllables(word: str, start: int) -> Iterator[Syllable]:
    lead = word[start] if word[start] in "เแโใไ" else ""
    first = start + len(lead)
    nuclei = [
        (onset, vowel)
        for onset in _onsets(word[first : first + 3])
        for vowel in _vowels(word, first + onset.size, lead)
    ]
    if word[start] == "ฤ":  # ฤดู, ฤทธิ์, ฤๅษี
        long = word.startswith(("ฤๅ", "ฤา"), start)
        vowel = (start + 2, "ฤๅ", "", "ɯː", "") if long else (start + 1, "ฤ", "", "ɯ", "i ɤː")
        nuclei.append((_Onset(0, "r", "low", "single"), vowel))
    elif word[start + 1 : start + 2] == "ฤ" and word[start] in _INITIALS:  # พฤกษา, อังกฤษ
        single = next(_onsets(word[start]))
        nuclei.append((single._replace(sounds=single.sounds + "r"), (start + 2, "-ฤ", "", "ɯ i", "ɯ i")))
    for onset, (end, name, mark, open_sounds, closed_sounds) in nuclei:
        endings = [(v, e, e, "", "open") for e in _after_silence(word, end) for v in open_sounds.split()]
        endings += [(v, *coda) for coda in _codas(word, end) for v in closed_sounds.split()]
        for sound, stop, following, final, rule in endings:
            if name == "-" and rule == "open":
                rule = f"bare {word[end - 1]}{' last' * (stop == len(word))}"
            yield Syllable(
                following,
                word[start:stop] + "+" * (following < stop),
                onset.sounds + sound + final + tone(onset.tone_class, mark, sound + final),
                (onset.rule, f"{name} {sound}{' closed' * bool(final)}{' marked' * bool(mark)}", rule),
            )
