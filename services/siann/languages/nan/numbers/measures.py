"""What follows a number: measure words, units and currencies."""

import re
from collections.abc import Iterable


def _table(rows: str) -> dict[str, str]:
    """From "KEY=SPOKEN" rows, in which "_" is a space. A row with no key is known by its own characters."""
    pairs = (row.rpartition("=") for row in rows.split())
    return {
        key: spoken.replace("_", " ")
        for keys, _, spoken in pairs
        for key in (keys or re.sub("[ -~]", "", spoken)).split("|")
    }


def any_of(words: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(re.escape, sorted(words, key=len, reverse=True)))})"


MEASURE_WORDS = _table("""
    個=个e5 個月=個ko3-月gueh8 個小時=點tiam2-鐘tsing1 小時=點tiam2-鐘tsing1 天=工kang1 元|圓|塊錢=箍khoo1
    美元=箍khoo1_美bi2-金kim1 次=擺pai2 輛=台tai5 顆=粒liap8 週|周=禮le2-拜pai3 週年|周年=週tsiu1-年ni5
    趟=逝tsua7 棵=欉tsang5 朵=蕊lui2 支=枝ki1 棟tong3 人lang5 人jin5-次tshu3 歲hue3 年ni5 年ni5-代tai7
    年ni5-度too7 位ui7 名mia5 隻tsiah4 台tai5 間king1 張tiunn1 條tiau5 枝ki1 本pun2 份hun7 倍pue7 成siann5
    折tsiat4 分hun1 分hun1-鐘tsing1 秒bio2 點tiam2 度too7 戶hoo7 坪penn5 箱siunn1 包pau1 杯pue1 碗uann2
    瓶=罐kuan3 罐kuan3 袋te7 桌toh4 場tiunn5 項hang7 種tsiong2 票phio3 席sik8 座tso7 層tsan3 雙siang1 組tsoo1
    頁iah8 句ku3 篇phinn1 首siu2 尾bue2 斤kin1 台tai5-斤kin1 公kong1-斤kin1 公kong1-克khik4 克khik4 噸tun3
    公kong1-噸tun3 公kong1-里li2 公kong1-尺tshioh4 公kong1-分hun1 公kong1-釐li5 米bi2 公kong1-升sing1
    公kong1-頃khing2 毫ho5-米bi2 毫ho5-升sing1 毫ho5-克khik4 平ping5-方hong1 立lip8-方hong1 吋tshun3
    號ho7 樓lau5 巷hang7 弄long7 級kip4 屆kai3 年ni5-級kip4
""")
"""After digits these are words of their own with these readings: 3個人 is 個 and 人, and 3天 is sann kang."""

# Their readings depend on what is counted, so the lexicon and the scorers choose.
_OTHER_MEASURE_WORDS = """
    家 件 塊 部 架 片 頭 匹 套 把 根 面 道 所 處 起 例 筆 通 封 幅 副 批 款 類 艘 株 盒 桶 盤 口 胎 球 局 勝 敗 死 傷
    餘 多 幾 萬 億 千 百 字 步 圈 輪 集 枚 盞 頂 床 堂 門 節 尺 寸 磅 瓦 伏 里 哩 卡 大卡 英 海里 海浬 盎司 加侖
    歐元 日圓 日元 日幣 韓元 港幣 美金 台幣 新台幣 人民幣 澳幣 泰銖
"""
# They begin with a measure word and are not one.
_OTHER_WORDS = """
    台灣 台北 台中 台南 台東 台幣 台股 台鐵 人民 人權 人員 人才 人力 人口 人生 人氣 元旦 元宵 元月 天然 天氣 天文 天王
    本土 本來 本身 本人 成長 成為 成功 成立 成員 成果 分別 分析 分機 分局 分店 分享 位於 位置 名單 名稱 名字 場地 條款
    條例 項目 包括 包含 首度 首次 首都 支持 支援 支付 支出 週末 周邊 周圍 周末 度過 度假 點燃 年輕 克服 票房 組織 戶外
    座談 雙方 尾牙 次要 圓滿 個案 個股 個別 起跑 大樓 事件 部分 部隊 家庭 面對 通過 通報 所以 所有 處理 英雄
"""
MEASURE_WORD = f"(?!{any_of(_OTHER_WORDS.split())}){any_of([*MEASURE_WORDS, *_OTHER_MEASURE_WORDS.split()])}"

UNITS = _table("""
    km|KM|Km|㎞=公kong1-里li2 m=公kong1-尺tshioh4 cm|CM|㎝=公kong1-分hun1 mm|㎜=公kong1-釐li5 nm=奈nai7-米bi2
    μm=微bi5-米bi2 kg|KG|Kg|㎏=公kong1-斤kin1 g=公kong1-克khik4 mg|㎎=毫ho5-克khik4 μg=微bi5-克khik4
    L=公kong1-升sing1 ml|mL|ML|㎖=毫ho5-升sing1 cc|CC|c.c.|㏄=西si1-西si1 ha=公kong1-頃khing2 lb|lbs=磅pong7
    m²|m2|㎡=平ping5-方hong1_公kong1-尺tshioh4 km²|km2|㎢=平ping5-方hong1_公kong1-里li2
    cm²|㎠=平ping5-方hong1_公kong1-分hun1 m³|m3|㎥=立lip8-方hong1_公kong1-尺tshioh4
    km/h|km/hr|kph=公kong1-里li2_每mui2_點tiam2-鐘tsing1 m/s=公kong1-尺tshioh4_每mui2_秒bio2
    °|°C|℃|°c=度too7 hr|hrs=點tiam2-鐘tsing1 min|mins=分hun1-鐘tsing1 sec=秒bio2 ms=毫ho5-秒bio2
    W=瓦ua2 kW|KW|kw=千tshing1-瓦ua2 kWh=度too7 V=伏hok8-特tik8 mAh=毫ho5-安an1-時si5 Hz=赫hik4
    kHz=千tshing1-赫hik4 MHz=兆tiau7-赫hik4 dB=分hun1-貝pue3 kcal=大tua7-卡khah4 cal=卡khah4
""")
UNIT = f"{any_of(UNITS)}(?![A-Za-z])"

CURRENCIES = _table("""
    $=箍khoo1 NT$|NTD|TWD|NT=箍khoo1 US$|USD=箍khoo1_美bi2-金kim1 HK$|HKD=箍khoo1_港kang2-票phio3
    €|EUR=歐au1-元guan5 £|GBP=英ing1-鎊pong7 ¥|JPY=日jit8-票phio3 RMB|CNY=箍khoo1_人jin5-民bin5-票phio3
    ₩|KRW=韓han5-票phio3 ฿|THB=泰thai3-銖tsu1
""")
CURRENCY = any_of(CURRENCIES)

COUNTS = f"(?= ?(?:{MEASURE_WORD}|{UNIT}))"
"""What follows shows the number to be an amount."""
