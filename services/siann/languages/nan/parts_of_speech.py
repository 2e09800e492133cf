"""The classes of word that tone groups depend on, and how a word's class is found.

A function word is known by its Taiwanese form. Any other word takes its class from its jieba tag.
"""

import re

_FUNCTION_WORDS = {
    "pronoun": "我gua2 你li2 你lu2 伊i1 阮guan2 阮gun2 咱lan2 恁lin2 𪜶in1",
    "people": "逐家tak8-ke1 逐个tak8-e5 家己ka1-ki7 家己ka1-ti7 有人u7-lang5 無人bo5-lang5 予人hoo7-lang5",
    "this": "這tse1 彼he1 遮tsia1 遐hia1 按呢an2-ne1 按呢an2-ni1 遮的tsia1-e5 遐的hia1-e5",
    "determiner": """這tsit4 彼hit4 逐tak8 每mui2 佗to2 別pat8 各kok4 某boo2 第te7 規kui1 全tsuan5 本pun2
        啥物siann2-mih4 啥物siann2-mih8 啥物sim2-mih4 啥物sim2-mih8 啥siann2 其他ki5-thann1 任何jim7-ho5""",
    "numeral": """一tsit8 一it4 二ji7 兩nng7 三sann1 四si3 五goo7 六lak8 七tshit4 八peh4 八pueh4 九kau2
        十tsap8 百pah4 千tshing1 萬ban7 億ik4 幾kui2 半puann3 空khong3""",
    "classifier": "个e5 個e5 寡kua2",
    "time": """今tann1 時si5 時陣si5-tsun7 今仔日kin1-a2-jit8 今仔日kin1-a2-lit8 明仔載bin5-a2-tsai3
        昨昏tsa1-hng1 這馬tsit4-ma2 這陣tsit4-tsun7 現在hian7-tsai7 目前bok8-tsing5 最近tsue3-kin7
        拄才tu2-tsiah4 頭先thau5-sing1 路尾loo7-bue2 後來au7-lai5 將來tsiong1-lai5 以前i2-tsing5
        以後i2-au7 了後liau2-au7 進前tsin3-tsing5 當時tong1-si5 當時tang1-si5 有時u7-si5 平常ping5-siong5""",
    "postposition": "內lai7 頂ting2 外gua7 中tiong1 邊pinn1 後au7 前tsing5 底te2 裡li2 兜tau1",
    "auxiliary": """欲beh4 欲bueh4 愛ai3 著tioh8 通thang1 敢kann2 肯khing2 捌bat4
        捌pat4 免bian2 莫mai3 毋m7 咧teh4 咧leh4 該kai1 想欲siunn7-beh4 會使e7-sai2 會當e7-tang3 袂使be7-sai2
        袂當be7-tang3 袂當bue7-tang3 會曉e7-hiau2 袂曉be7-hiau2 袂曉bue7-hiau2 毋通m7-thang1 毋免m7-bian2
        毋捌m7-bat4 毋敢m7-kann2 毋願m7-guan7 著愛tioh8-ai3 應該ing3-kai1 應該ing1-kai1 必須pit4-su1
        可能kho2-ling5 可以kho2-i2 通好thang1-ho2 來去lai5-khi3 願意guan7-i3""",
    "potential": "會e7 會ue7 袂be7 袂bue7",
    "have": "有u7 無bo5 猶有iau2-u7",
    "copula": """是si7 毋是m7-si7 就是to7-si7 就是tsiu7-si7 敢是kam2-si7 親像tshin1-tshiunn7 若像na2-tshiunn7
        叫做kio3-tso3 當做tong3-tso3 生做senn1-tso3 生做sinn1-tso3 成為sing5-ui5 變做pian3-tso3""",
    "opener": """講kong2 想siunn7 看khuann3 聽thiann1 問mng7 知tsai1 驚kiann1 叫kio3 請tshiann2
        等tan2 知影tsai1-iann2 毋知m7-tsai1 感覺kam2-kak4
        希望hi1-bang7 認為jin7-ui5 表示piau2-si7 指出tsi2-tshut4 發現huat4-hian7 相信siong1-sin3
        決定kuat4-ting7 開始khai1-si2 繼續ke3-siok8 準備tsun2-pi7 拍算phah4-sng3 需要su1-iau3 要求iau1-kiu5
        看見khuann3-kinn3 聽講thiann1-kong2
        強調kiong5-tiau7 佮意kah4-i3""",
    "direction": """出來tshut4-lai5 出去tshut4-khi3 落來loh8-lai5 落去loh8-khi3 過來kue3-lai5 過去kue3-khi3
        起來khi2-lai5 起去khi2-khi3 入來jip8-lai5 入去jip8-khi3 入來lip8-lai5 入去lip8-khi3 轉來tng2-lai5
        轉去tng2-khi3 倒來to3-lai5 倒去to3-khi3""",
    "adverb": """真tsin1 足tsiok4 誠tsiann5 較khah4 上siong7 上siang7 傷siunn1 蓋kai3 極kik8 太thai3 閣koh4
        先sing1 緊kin2 猶iau2 敢kam2 若na7 那na2 愈ju2 遮tsiah4 遐hiah4 偌gua7 所soo2 相sio1 當tng1 𠢕gau5
        已經i2-king1 一直it4-tit8 定定tiann7-tiann7 一定it4-ting7 的確tik4-khak4 干焦kan1-na1 拄好tu2-ho2
        猶未iau2-bue7 猶閣iau2-koh4 閣再koh4-tsai3 有夠u7-kau3 遮爾tsiah4-ni7 遐爾hiah4-ni7 小可sio2-khua2
        按怎an2-tsuann2 哪會na2-e7 不止put4-tsi2 做伙tso3-hue2 鬥陣tau3-tin7 趕緊kuann2-kin2
        莫閣mai3-koh4 明明bing5-bing5 雄雄hiong5-hiong5 差不多tsha1-put4-to1 有淡薄仔u7-tam7-poh8-a2 凡勢huan7-se3""",
    "link": """就to7 就tsiu7 就toh8 都to1 才tsiah4 攏long2 嘛ma7 也ia7 也iah8 煞suah4
        才閣tsiah4-koh4 嘛是ma7-si7 才會tsiah4-e7""",
    "sentence-adverb": """雖然sui1-jian5 原來guan5-lai5 時常si5-siong5 實在sit8-tsai7 其實ki5-sit8 當然tong1-jian5
        本來pun2-lai5 竟然king3-jian5 忽然hut4-jian5 突然tut8-jian5 果然ko2-jian5 宛然uan2-jian5 既然ki3-jian5
        不時put4-si5 非常hui1-siong5 到底tau3-te2 到底to3-te2 結果kiat4-ko2 另外ling7-gua7 根本kin1-pun2
        同時tong5-si5 因此in1-tshu2 總算tsong2-sng3 橫直huainn5-tit8 原本guan5-pun2 永遠ing2-uan2""",
    "preposition": """佇ti7 在tsai7 共ka7 予hoo7 對tui3 對ui3 按an3 向hiong3 替the3 為ui7 比pi2 用iong7 用ing7 由iu5
        甲kah4 到kau3 蹛tua3 踮tiam3 為著ui7-tioh8""",
    "conjunction": "佮kah4 佮kap4 和ham7 參tsham1 抑ah8 抑是ah8-si7 抑是iah8-si7 抑是a2-si7 以及i2-kip8 或者hik8-tsia2",
    "connective": """因為in1-ui7 所以soo2-i2 但是tan7-si7 毋過m7-koh4 毋過m7-ko1 總是tsong2-si7 若是na7-si7
        如果ju5-ko2 而且ji5-tshiann2 毋但m7-na7 毋但m7-tan7 猶過iau2-ku2""",
    "e": "的e5 之tsi1",
    "particle": """矣ah4 啊ah4 啦lah4 喔ooh4 喔oo1 呢neh4 呢ne1 嘛mah4 嗎ma1 乎honnh4 呼honnh4 囉looh4
        囉loo1 吧pa1""",
    "suffix": "仔a2",
    "head": """公司kong1-si1 中心tiong1-sim1 小學sio2-hak8 中學tiong1-hak8 大學tai7-hak8 學校hak8-hau7 病院penn7-inn7
        病院pinn7-inn7 銀行gin5-hang5 銀行gun5-hang5 協會hiap8-hue7 公園kong1-hng5 主義tsu2-gi7 人員jin5-uan5
        機關ki1-kuan1 單位tan1-ui7 市場tshi7-tiunn5 工廠kang1-tshiunn2 工場kang1-tiunn5 系統he7-thong2""",
}

# By the whole tag, or else by its first letter. The last is the Taiwanese lexicon's own.
_PART_OF_TAG = {
    "n": "noun", "nr": "name", "nrt": "name", "nrfg": "name", "ns": "name", "nt": "name", "j": "noun",
    "vn": "noun", "an": "noun", "s": "place", "f": "place", "t": "time", "r": "noun", "k": "noun",
    "v": "verb", "a": "adjective", "b": "adjective", "z": "adjective", "i": "idiom", "l": "noun",
    "d": "adverb", "ad": "adverb", "vd": "adverb", "zg": "verb", "h": "determiner",
    "m": "numeral", "q": "classifier", "mq": "classifier", "p": "preposition", "c": "connective",
    "u": "verb", "y": "particle", "e": "particle", "o": "adverb",
    "vo": "verb-object",
}  # fmt: skip

# Words of one syllable lean on their neighbours, so they have classes of their own.
_MONOSYLLABLES = {
    "noun": "short-noun", "verb": "short-verb", "adjective": "short-adjective", "name": "short-noun",
    "place": "postposition", "idiom": "short-verb",
}  # fmt: skip

_CLASSIFIERS = """e5 tsiah4 ki1 tiau5 te3 kiann7 hang7 khuan2 tsiong2 king1 tai5 tiunn1 pun2 nia2 liap8 ui7 ku3
    uann2 pue1 kuan3 pau1 siang1 tui3 tsoo1 tho3 tsang5 lui2 bue2 pha1 tshut4 tiunn5 hun7 khoo1 kin1 kua2 tsua7
    tng3 tin7 tsan3 phinn3 mia5 tui1 tun1 siu2 phinn1 tso7 poo7 ke1"""
_TIME_UNITS = (
    "ni5 gueh8 geh8 jit8 lit8 kang1 pai2 tiam2 tsun7 si5 tang1 am3 me5 mi5 tsing1 hue3 kai2 e7 ho7 bio2"
)

SURNAMES = frozenset(
    "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐周葉蘇莊呂江何蕭羅高潘簡朱鍾游彭詹胡施沈余盧梁趙顏柯翁魏孫戴宋馬"
)

CLASSIFIERS = frozenset(_CLASSIFIERS.split())
"""Syllables that are classifiers after a numeral or a determiner."""
TIME_UNITS = frozenset(_TIME_UNITS.split())
"""Syllables that make a time word of a numeral or a determiner."""


def _index_function_words() -> dict[tuple[str, str], str]:
    """(reading, Han) -> class. A word written without Han is the first that is listed with its reading."""
    index: dict[tuple[str, str], str] = {("e5", ""): "e", ("a2", ""): "conjunction"}
    for part, words in _FUNCTION_WORDS.items():
        for han, reading in re.findall(r"([^\sa-z]+)(\S+)", words):
            index[reading, han] = part
            index.setdefault((reading, ""), part)
    return index


_PART_OF_WORD = _index_function_words()
_NUMERALS = "零空〇一二兩三四五六七八九十廿卅百千萬億兆幾半"
_COUNTING = ("numeral", "determiner")


def part_of_tag(tag: str) -> str:
    return _PART_OF_TAG.get(tag) or _PART_OF_TAG.get(tag[:1], "noun")


def _part_of_monosyllable(han: str, tag: str, part: str) -> str:
    if part == "name" and han in SURNAMES:
        return "surname"
    if part == "numeral" and han not in _NUMERALS:  # jieba tags 年, 號 and 元 as numerals
        return "classifier"
    return "determiner" if tag == "r" else _MONOSYLLABLES.get(part, part)


def find_part(syllables: tuple[str, ...], han: str, tag: str) -> str:
    """The class of a word, out of context. `han` is empty when unknown."""
    reading = "-".join(syllables)
    part = part_of_tag(tag)
    if part == "particle":
        return part
    if len(syllables) == 1:
        listed = _PART_OF_WORD.get((reading, han))
        return listed or _part_of_monosyllable(han, tag, part)
    if listed := _PART_OF_WORD.get((reading, "")):
        return "time" if tag == "t" and reading == "kue3-khi3" else listed
    if syllables[-1] in ("tsia1", "hia1") and han[-1:] in ("", "遮", "遐") and part != "noun":
        return "this"
    *first, last = (
        _PART_OF_WORD.get(key) for key in zip(syllables, han or [""] * len(syllables), strict=True)
    )
    counts = part == "numeral" or all(before in _COUNTING for before in first)
    if counts and last != "numeral" and syllables[-1] in TIME_UNITS:
        return "time"
    if counts and last != "numeral" and (part == "numeral" or syllables[-1] in CLASSIFIERS):
        return "classifier"
    return part
