"""Simplified and Traditional Chinese, and variant characters. Every conversion keeps the length."""

import re
from collections.abc import Callable
from functools import cache

# Each pair is a variant and the form that the lexicon uses.
_VARIANT_PAIRS = """
    臺台 裏裡 着著 爲為 僞偽 衆眾 綫線 峯峰 羣群 牀床 啓啟 麪麵 麫麵 鷄雞 綉繡 銹鏽 衞衛 眞真 敎教 靑青 淸清
    説說 鋭銳 閲閱 悦悅 税稅 脱脫 兑兌 温溫 户戶 吴吳 吕呂 宫宮 黄黃 横橫 奥奧 虚虛 卧臥 册冊 强強 内內 丢丟
    絶絕 緑綠 録錄 産產 顔顏 彦彥 値值 硏研 卽即 旣既 鄕鄉 槪概 姉姊 歩步 毎每 晩晚 黒黑 徳德 恵惠 徴徵 麽麼
    汚污 汙污 祕秘 脣唇 癡痴 竈灶 纔才 喫吃 擡抬 踪蹤 迹跡 覇霸 舘館 鷀鶿 鈎鉤 粧妝 凉涼 决決 况況 冲沖
    减減 凑湊 却卻 脚腳 叙敘 够夠 厦廈 厨廚 厠廁 猫貓 猪豬 呪咒 葱蔥 韮韭 菓果 麯麴 醖醞 愼慎 鎭鎮 塡填 顚顛
    亜亞 円圓 駅驛 沢澤 桜櫻 関關 広廣 県縣 竜龍 気氣 楽樂 売賣 発發 対對 図圖 実實 戦戰 経經 鉄鐵 辺邊 歳歲
    ⺠民 ⻄西 ⻑長 ⻘青 ⻝食 ⻣骨 ⻤鬼 ⺟母 ⻆角 ⻁虎
"""
_VARIANTS = {pair[0]: pair[1] for pair in _VARIANT_PAIRS.split()}
_ANY_VARIANT = re.compile(f"[{''.join(_VARIANTS)}]")

# Big5 has these as rare characters, but in today's text they are Simplified.
_RARE_IN_BIG5 = (
    "万与价优体党厂吨圣复宁岭异忏怀怜惊扰据机极构柜气泞洁洒洼痒确离"
    "种篱网肮胜腊苹茧蚕蜡触赶踊适么儿几并愿听坏挂荐虫扑"
)
# Simplified words whose characters are all Traditional too.
_SIMPLIFIED_WORDS = re.compile(
    "[然以之最前往落背今先]后|后[面天悔果退者]|[那哪心家夜手]里(?![長民])|里面|[由至在位等]于|于是|准[备确]|干[嘛部活]|范[围例]"
)
_ROUND_ZEROS = re.compile("[〇○◯O](?<=[一二三四五六七八九].)[〇○◯O]*+(?![A-Za-z型])")
_LINE = re.compile(r"[^\r\n]+")


class _Census:
    """Sorts the characters met so far by script, from the character sets of Taiwan and of China."""

    def __init__(self) -> None:
        self.simplified: set[str] = set()
        self.traditional: set[str] = set()
        self._seen: set[str] = set()

    def characters(self, text: str) -> set[str]:
        characters = set(text)
        for character in characters - self._seen:
            if "\u4e00" <= character <= "\u9fff":
                in_big5 = character not in _RARE_IN_BIG5 and bool(character.encode("cp950", "ignore"))
                in_gb = bool(character.encode("gb2312", "ignore"))
                if in_big5 != in_gb:
                    (self.traditional if in_big5 else self.simplified).add(character)
                self._seen.add(character)
        return characters


_CENSUS = _Census()


def unify_variants(text: str) -> str:
    return unify_zeros(_ANY_VARIANT.sub(lambda match: _VARIANTS[match[0]], text))


def unify_zeros(text: str) -> str:
    """Among Han numerals a circle or the letter O is a zero: 二○○八, 一O一."""
    return _ROUND_ZEROS.sub(lambda match: "零" * len(match[0]), text)


def to_traditional(text: str) -> str:
    """Convert the lines that are Simplified. In any other line 后, 里 and 面 are meant as written."""
    if _CENSUS.characters(text).isdisjoint(_CENSUS.simplified) and not _SIMPLIFIED_WORDS.search(text):
        return text
    return _LINE.sub(lambda match: _line_to_traditional(match[0]), text)


def to_simplified(text: str) -> str:
    return _convert("t2s", text)


def _line_to_traditional(line: str) -> str:
    characters = _CENSUS.characters(line)
    simplified = characters & _CENSUS.simplified
    if len(simplified) + bool(_SIMPLIFIED_WORDS.search(line)) > len(characters & _CENSUS.traditional):
        return _convert("s2tw", line)
    strays = simplified - _VARIANTS.keys()
    return line.translate({ord(stray): _convert("s2tw", stray) for stray in strays}) if strays else line


def _convert(configuration: str, text: str) -> str:
    convert = _converter(configuration)
    converted = convert(text)
    if len(converted) == len(text):
        return converted
    return "".join(form if len(form := convert(character)) == 1 else character for character in text)


@cache
def _converter(configuration: str) -> Callable[[str], str]:
    # Loading a table takes longer than reading a sentence, so Traditional text never does it.
    from opencc import OpenCC

    convert: Callable[[str], str] = OpenCC(configuration, include_tofu_risk_dictionaries=False).convert
    return convert
