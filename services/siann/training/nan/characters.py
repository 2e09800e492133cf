"""What is known of single characters before any alignment: their syllables, and the standard accent's."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from importlib.resources import files

import msgpack

from siann.languages.nan.romanisation import parse_syllable
from siann.text.scanning import HAN
from siann.text.scripts import to_simplified
from siann.training.nan.sources import Row, Source
from siann.training.nan.translation import UNREADABLE, Translation, accentless

_STANDARD = 2.0
"""A source whose `spelling` is at least this follows the ministry."""
_CAREFUL = 0.3
"""A source whose `spelling` is at least this writes citation tones."""
_HAN = re.compile(f"[{HAN}]+")


def taibun_rows() -> Iterator[Row]:
    """taibun's words, then its characters, each in its first accent."""
    folder = files("taibun") / "data"
    for han, written in msgpack.unpackb((folder / "words.msgpack").read_bytes()).items():
        yield Row("", han, han, written.partition("/")[0])
    for han, readings in msgpack.unpackb((folder / "prons.msgpack").read_bytes()).items():
        for written in readings:
            yield Row("", han, han, written.partition("/")[0])


def is_han(text: str) -> bool:
    return bool(_HAN.fullmatch(text))


@cache
def simplified_forms() -> dict[int, int]:
    traditional = " ".join(map(chr, range(0x4E00, 0xA000)))
    forms = dict(zip(traditional, to_simplified(traditional), strict=True))
    forms |= {"著": "着", "妳": "你", "牠": "它", "祂": "他"}
    return {ord(old): ord(new) for old, new in forms.items() if old != new}


class Characters:
    def __init__(self, translations: Mapping[Source, Iterable[Translation]]) -> None:
        weights: dict[tuple[str, str], float] = defaultdict(float)
        standard: Counter[tuple[str, str]] = Counter()
        listed: Counter[tuple[str, str]] = Counter()
        for source, each in translations.items():
            pairs = Counter(pair for one in each for pair in zip(one.hans, one.syllables, strict=True))
            for (han, syllable), count in pairs.items():
                if han and syllable != UNREADABLE:
                    weights[han, accentless(syllable)] += count * source.spelling
                    standard[han, syllable] += count * (source.spelling >= _STANDARD)
                    listed[han, accentless(syllable)] += count * (source.spelling >= _CAREFUL)
        self._attested = {pair for pair, weight in listed.items() if weight}
        self._toned = {
            (han, _bare(syllable)): syllable
            for (han, syllable), count in reversed(standard.most_common())
            if count
        }
        self.syllables: dict[str, set[str]] = defaultdict(set)
        """The accentless syllables that each character is written for."""
        for (han, key), weight in weights.items():
            if weight >= 0.1:
                self.syllables[han].add(key)
        self._standard = {
            (han, accentless(syllable)): syllable
            for (han, syllable), count in reversed(standard.most_common())
            if count
        }

    def mend_tones(self, translation: Translation) -> None:
        """Put the ministry's tone where no careful source has the character with the tone written.

        The news corpus often writes a tone after sandhi in place of the citation tone.
        """
        for at, (han, key) in enumerate(zip(translation.hans, translation.keys, strict=True)):
            if han and (han, key) not in self._attested:
                translation.syllables[at] = self._toned.get((han, _bare(key)), translation.syllables[at])
        translation.keys = tuple(map(accentless, translation.syllables))

    def standardise(self, syllable: str, *hans: str) -> str:
        """The syllable in the ministry's accent, by the first of the characters that it knows with that sound."""
        key = accentless(syllable)
        # After these initials i and u are two accents of some characters (鼠), but two readings of others (子).
        swapped = re.sub(r"^(ts|tsh|s)([iu])(?=\d)", lambda found: found[1] + "iu"[found[2] == "i"], key)
        for han in hans:
            if found := self._standard.get((han, key)) or self._standard.get((han, swapped)):
                return found
        return syllable


def _bare(syllable: str) -> str:
    return accentless(syllable)[:-1].replace("oo", "o")


def guess_readings(known: Mapping[str, str]) -> dict[str, str]:
    """For each character that no source has: the usual reading of those that sound like it in Mandarin."""
    from pypinyin.pinyin_dict import pinyin_dict

    sounds = {chr(code): readings.partition(",")[0] for code, readings in pinyin_dict.items()}
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for character, syllable in known.items():
        if character in sounds and parse_syllable(syllable):
            votes[sounds[character]][syllable] += 1
            votes[_toneless(sounds[character])][syllable] += 0  # a last resort, in the order met
    return {
        character: alike.most_common(1)[0][0]
        for character, sound in sounds.items()
        if character not in known and is_han(character)
        if (alike := votes.get(sound) or votes.get(_toneless(sound)))
    }


def _toneless(pinyin: str) -> str:
    return pinyin.translate(str.maketrans("āáǎàēéěèīíǐìōóǒòūúǔù", "aaaaeeeeiiiioooouuuu"))
