"""Named rules for the choices that the corpora say too little about."""

import re
from functools import cache
from typing import NamedTuple

_compile = cache(re.compile)


class Rule(NamedTuple):
    name: str
    example: str
    """The word stands in braces."""
    words: str
    reading: str
    weight: float
    """In log-odds: 1 tips a close call, and 6 overrules the scorers."""
    before: str = ""
    """A pattern for the text that ends where the word starts."""
    after: str = ""
    """A pattern for the text that starts where the word ends."""
    tags: str = ""
    """The first letters of the tags that the word before may have."""
    reach: int = 16
    """How many characters the patterns see on each side."""

    def is_met(self, text: str, start: int, end: int, tag_before: str) -> bool:
        return bool(
            (not self.tags or tag_before[:1] in tuple(self.tags))
            and _compile(self.after).match(text[end : end + self.reach])
            and _compile(rf"(?s:{self.before})\Z").search(text[max(start - self.reach, 0) : start])
        )


_FAR = 100
"""Less than the context that each part of a long text carries."""
_MARK = r"[，。、,.;:!?「」『』“”\"()…\n]"
_OPENING = rf"(?:\A|{_MARK}) *"
_CLAUSE = r"[^，。,.;:!?「」\n]*"
_SENTENCE = r"[^。.!?「」\n]*"
_PARAGRAPH = r"(?:[^\n]|\n(?!\n))*"

_KIN = (
    "(?:[大二三小]|老|阿|表|堂|乾|親)?(?:爸|媽(?!祖|的)|哥|姊|姐|弟|妹|嫂|叔|伯|舅|姨|姑(?!且|娘)|嬸)|父|母(?!語|校|體)"
    "|爹|娘|兄|兒子|女兒|孩子|小孩|先生|太太|老[公婆伴]|丈[夫人母]|妻|內人|爺|奶奶|祖[父母先]|外[公婆甥孫]|阿[公嬤祖爸母]"
    "|孫|姪|媳婦|女婿|岳[父母]|公公|婆婆|[男女]朋友|親戚"
)
_HOME = "家(?![長具電事務教鄉境產族])|老家|娘家|隔壁|鄰居|故鄉|學校|公司|班上?|村[子莊裡]|老師|老闆|同[學事]"
_OWNED = f"(?:{_KIN}|{_HOME})"
_COMPLEMENT = (
    "[到了起出動住掉完開來去上下過著及成好清慣倒進回得通走穿透盡停斷懂贏夠飽醒乾]|明白|出來|起來|下去|過來"
)
_YOU = "[你妳您]"
_OUTSIDERS = "記者|媒體|外賓|訪客|貴賓|來賓|顧客|客[人戶]|觀眾|讀者|接見|採訪|受訪|專訪"
_AMONG_OURSELVES = "會議|開會|同仁|同胞|鄉親|勉勵|呼籲"
_SHOULD = "(?:都|也|就|更|還|才|實在|真的|絕對|一定|千萬|是否|是不是)*"
_PUBLIC = "台灣|臺灣|台語|母語|國家|社會|文化|歷史|語言|土地|人民|政府|民族|人類|地球|下一代|子孫|祖先"
_PERSONAL = "當時|那時|那天|小時候|昨[天晚]|去年|後來|有一次|記得|同學|老師|朋友|媽|爸|[哥弟姊姐妹]"

_POSSESSIVES = tuple(
    Rule(name, f"{{{words[0]}}}{example}", words, reading, weight, after=after)
    for words, reading in (("我", "guan2"), ("你 妳 您", "lin2"), ("他 她", "in1"))
    for name, example, weight, after in (
        ("possessive before kin or home", "表姊來了", 6, _OWNED),
        ("possessive with 的 before kin", "的舅舅來了", 2, f"的(?:{_KIN})"),
    )
)

# fmt: off
RULES = (
    *_POSSESSIVES,
    Rule("home after a pronoun", "來我{家}吃飯", "家", "tau1", 4, before="[我你妳您他她咱]們?"),

    # 我們 is guán without the listener and lán with them.
    Rule("we beside you", "你們先走，{我們}留下", "我們", "guan2", 1.5, before=f"{_YOU}們{_SENTENCE}", reach=40),
    Rule("we before you", "{我們}會等你們", "我們", "guan2", 2, after=f"{_CLAUSE}{_YOU}"),
    Rule("the listener acts on us", "請你幫{我們}照相", "我們", "guan2", 4,
         before=f"(?:{_YOU}|請|謝謝|拜託){_CLAUSE}(?:帶|給|幫|替|告訴|教|陪|等|送|載|找|救|原諒|聯絡|加入|跟|和|為|對)"),
    Rule("others act on us", "他叫{我們}等一下", "我們", "guan2", 1.5,
         before="帶|叫|問|請|送|載|陪|邀請?|招待|歡迎|罵|幫|替"),
    Rule("I and a third person", "我和同學約好了，{我們}要去爬山", "我們", "guan2", 5,
         before=f"(?:我(?!們)[要想會]?[和跟與帶陪](?!{_YOU}|大家)|(?<!{_YOU})[和跟與]我(?!們)){_SENTENCE}", reach=50),
    Rule("a story in the first person", "我下了車。{我們}走了很久", "我們", "guan2", 1,
         before=f"我(?!們){_PARAGRAPH}", reach=_FAR),
    Rule("a story goes on in the first person", "{我們}到了，我很高興", "我們", "guan2", 0.7,
         after=f"{_PARAGRAPH}我(?!們)", reach=_FAR),
    Rule("a recollection", "小時候{我們}住在山上", "我們", "guan2", 1,
         before=f"(?:{_PERSONAL}){_PARAGRAPH}", reach=_FAR),
    Rule("a recollection goes on", "{我們}住在山上，那時沒有電", "我們", "guan2", 0.7,
         after=f"{_PARAGRAPH}(?:{_PERSONAL})", reach=_FAR),
    Rule("quoted speech", "他說：「{我們}很累」", "我們", "guan2", 0.7, before="[說道問答示][:，]?「[^」]*", reach=40),
    Rule("what we did", "{我們}搭了夜車", "我們", "guan2", 1, after="[就便才又也都還]?(?:..?了[^，。]|住|一行)"),
    Rule("our own circle", "{我們}公司在三樓", "我們", "guan2", 2.5,
         after=f"的?(?:{_KIN}|{_HOME}|店|系|社團|團隊|那[裡邊])"),
    Rule("the few of us", "{我們}全家都去了", "我們", "guan2", 2,
         after="全[家班]|一家|[三四五六幾][個人]|這[群些]|那[時個些群]|小時"),
    Rule("a story about someone", "她看著{我們}笑", "我們", "guan2", 0.7, before=f"(?<!其)[他她](?!們){_SENTENCE}", reach=40),
    Rule("supposing", "如果{我們}輸了", "我們", "lan2", 1, before="如果|假如|假使|若是?|只要|除非|當|難道|為什麼"),
    Rule("let us", "讓{我們}想一想", "我們", "lan2", 1, before=f"{_OPENING}[就且]?讓"),
    Rule("speaking to outsiders", "他對記者說：「{我們}會查清楚」", "我們", "guan2", 4,
         before=f"(?:{_OUTSIDERS})[^。「」\n]*「[^」]*", reach=50),
    Rule("speaking among ourselves", "他在會議上說：「{我們}再試一次」", "我們", "lan2", 3,
         before=f"(?:{_AMONG_OURSELVES})[^。「」\n]*「[^」]*", reach=50),
    Rule("a proposal", "{我們}回去吧", "我們", "lan2", 4, after=f"(?:{_CLAUSE}(?:吧|好嗎|好不好)|先?來)", reach=24),
    Rule("together", "{我們}一起唱", "我們", "lan2", 2.5,
         after=f"{_CLAUSE}(?:，再?)?(?:一起|一同|一塊|大家|共同|彼此|互相)"),
    Rule("what we all should do", "{我們}應該節省用水", "我們", "lan2", 1.5,
         after=f"{_SHOULD}(?:應該?|必須|需要|要|該|不能|不可|不要|可以|能|如何|怎麼|知道|常|看|若|如果)"),
    Rule("what we all share", "{我們}的社會變了", "我們", "lan2", 2, after=f"(?:自己)?的?(?:{_PUBLIC}|生活|身體|人類?(?![數員])|每)"),
    Rule("a public matter", "台灣很小，{我們}離不開海", "我們", "lan2", 1,
         before=f"(?:{_PUBLIC}){_PARAGRAPH}", reach=_FAR),
    Rule("an argument follows", "{我們}浪費太多，政府應該管", "我們", "lan2", 0.7,
         after=f"{_PARAGRAPH}(?:{_PUBLIC}|應該|必須)", reach=_FAR),

    Rule("verb, 不, complement", "他推{不}倒", "不", "be7", 2,
         before="(?<![是有要會能說])", after=_COMPLEMENT, tags="v"),
    Rule("finding nothing", "我找{不}到鑰匙", "不", "bo5", 3.5, before="[找看聽買借等討]", after="到|懂"),
    Rule("不 before will or knowledge", "他{不}相信", "不", "m7", 1.5,
         after="肯|敢|願|知|認識|相?信(?!任)|允許|准|甘|捨|理會?|讓|應該?"),
    Rule("不 before an unwelcome state", "水{不}燙", "不", "be7", 1.5,
         after="[累痛冷熱燙貴難醜胖兇凶臭癢餓渴鹹苦辣]|習慣|流利|寂寞|無聊|困難|麻煩|後悔"),
    Rule("a command", "請{不要}說話", "不要", "mai3", 0.5,
         before=f"(?:{_OPENING}|{_YOU}們?|請|最好|拜託|大家)[也就都可]?", after=f"(?!{_MARK})"),
    Rule("no more", "{不要}再哭了", "不要", "mai3", 1, after="再"),
    Rule("a warning", "千萬{不要}碰", "不要", "m7-thang1", 2, before="(?:千萬|絕對)[也都可]?"),
    Rule("a refusal", "我才{不要}", "不要", "bo5-ai3", 1, before="(?<![叫勸請要訴])[我他她]們?(?:才|也|都|就|可)?"),

    Rule("necessity", "你一定{要}來", "要", "ai3", 1.5,
         before="應該|一定|必須|千萬|記得|務必|最好|總是?|至少|起碼|還是|凡事|做人"),
    Rule("advice", "過馬路{要}小心", "要", "ai3", 1.5,
         after="先|多(?!少|久)|小心|注意|好好|記得|認真|努力|有|負責|靠|懂得|學[會習]|尊重|珍惜|保持|趕快|等"),
    Rule("intention", "他打算{要}搬家", "要", "beh4", 1.5,
         before="想|打算|準備|快|正|剛|將|預[計定]|計[畫劃]|決定|為了|如果|若是?|假如|揚言|今天|明天|到底|究竟"),
    Rule("asking what is wanted", "你{要}去哪裡", "要", "beh4", 1.5, after=f"怎|如何|{_CLAUSE}(?:哪|什麼|甚麼)"),
    Rule("about to happen", "天{要}亮了。", "要", "beh4", 1.5, after=f"{_CLAUSE}了{_MARK}"),

    Rule("last in time", "{上}個冬天", "上", "ting2", 4, after="一?[個次回]|星期|禮拜|[週周]|學期"),
    Rule("going up", "他{上}了樓", "上", "tsiunn7", 3, before=f"{_OPENING}|[我你妳他她]們?|[要想就才先剛再能敢]",
         after="[了過]|[車船樓山台臺岸床街]|飛機|火車|公車"),
    Rule("next in time", "{下}星期三", "下", "au7", 4, after="[個次回]|星期|禮拜|[週周]|學期|月"),
    Rule("rain or snow falls", "正在{下}大雪", "下", "loh8", 4, after="[了著起過]?[大小]?[雨雪]"),
    Rule("so many strokes", "拍了七{下}", "下", "e7", 3, before="[兩二三四五六七八九十幾]"),
)
# fmt: on
