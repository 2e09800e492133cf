"""Numerals in Han characters, and the pinyin of the words that numbers are read with."""

import re

from siann.lattice.entry import Choice

LONGEST_QUANTITY = 16
"""Digits. A longer number has no name, and is read digit by digit."""

_DIGITS = str.maketrans("0123456789", "零一二三四五六七八九")
_PLACES = ("", "十", "百", "千")
_MYRIADS = ("", "万", "亿", "万")
_PINYIN = {
    pair[0]: pair[1:]
    for pair in """
    零ling2 一yi1 幺yao1 二er4 两liang3 三san1 四si4 五wu3 六liu4 七qi1 八ba1 九jiu3 十shi2 百bai3 千qian1 万wan4 亿yi4
    点dian3 分fen1 之zhi1 负fu4 到dao4 比bi3 第di4 年nian2 月yue4 日ri4 秒miao3 元yuan2 美mei3 欧ou1 英ying1 镑bang4
    新xin1 台tai2 币bi4 港gang3 度du4 摄she4 氏shi4 华hua2 公gong1 里li3 斤jin1 米mi3 厘li2 毫hao2 克ke4 升sheng1
    平ping2 方fang1 立li4 每mei3 小xiao3 时shi2 加jia1 乘cheng2 除chu2 以yi3 等deng3 于yu2 减jian3 正zheng4 下xia4
    """.split()  # noqa: SIM905
}


def to_choice(spoken: str) -> Choice:
    """From Han characters with a space between words."""
    reading = " ".join("-".join(map(_PINYIN.__getitem__, word)) for word in spoken.split())
    return Choice(reading, spoken.replace(" ", ""))


def digits(number: str, *, yao: bool = False) -> str:
    """Digit by digit, in words of up to four. In a telephone number 1 is 幺."""
    spoken = " ".join(re.findall(r"\d{1,4}", number)).translate(_DIGITS)
    return spoken.replace("一", "幺") if yao else spoken


def cardinal(number: str) -> str:
    """12 is 十二, 2,020 is 两千 零二十, and 0.25 is 零 点 二五."""
    whole, _, decimals = number.replace(",", "").partition(".")
    whole = whole.lstrip("0")
    spoken = digits(whole) if len(whole) > LONGEST_QUANTITY else _integer(whole) or "零"
    return f"{spoken} 点 {digits(decimals)}" if decimals else spoken


def _integer(whole: str) -> str:
    words, gap = list[str](), False
    for index, digit in enumerate(whole):
        myriad, place = divmod(len(whole) - 1 - index, 4)
        if digit != "0":
            leading = index == 0 and digit == "2" and (place == 3 or (myriad and not place))
            name = (
                "两" if leading else "" if (index, digit, place) == (0, "1", 1) else digit.translate(_DIGITS)
            )
            tens = words.pop() if words and words[-1].endswith("十") and not place else ""
            words.append(tens + "零" * gap + name + _PLACES[place])
        gap = digit == "0"
        if myriad and not place and (myriad == 2 or whole[max(index - 3, 0) : index + 1].strip("0")):
            words[-1] += _MYRIADS[myriad]
            gap = gap and not whole[max(index - 3, 0) : index + 1].strip("0")
    return " ".join(words)
