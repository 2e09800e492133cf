"""Varied inputs, made from seeded templates."""

import random

from siann.messages import request_from_json

_WHO = ["我們", "你們", "市長", "王小明", "氣象署", "他的阿嬤", "台積電", "学生们", "Google 的工程師"]
_WHEN = ["今天", "明天下午3點", "2024年5月20日", "上個月", "下禮拜", "昨天晚上 10:30", "民國113年"]
_WHAT = [
    "不要上班",
    "要去臺北車站",
    "在桌上放了25本書",
    "不知道會不會下雨",
    "宣布油價上漲1.5%",
    "花了NT$1,200買東西",
    "打電話到0912-345-678",
    "坐下來討論3/4的預算",
    "到山上看日出😀",
    "說：「我們不能再等了」",
    "寄信到 news@example.com",
]
_OTHERS = [
    {"accent": "north"},
    {"explain": True},
    {"arbiter": "confidence"},
    {"lang": "cmn"},
    {"lexicon": {"我們": "guan2", "上班": "tso3-kang1"}},
]


def sentences(count, seed=0):
    pick = random.Random(seed).choice
    return [
        f"{pick(_WHO)}{pick(_WHEN)}{pick(_WHAT)}，{pick(_WHO)}{pick(_WHAT)}{pick('。！？')}"
        for _ in range(count)
    ]


def article(length):
    return "".join(sentences(length // 10, seed=length))[: length - 1] + "。"


def varied_requests():
    """200 JSON requests, each with the same as an `Utterance`."""
    plain = sentences(190, seed=1)
    records = [{"text": text, **(_OTHERS[n % 5] if n % 2 else {})} for n, text in enumerate(plain)]
    records += [
        {"text": "……！？"},
        {"text": "第一行\r\n\r\n  第二行\t完"},
        {"text": "𠊎𪜶"},
        {"text": "上"},
        {"text": article(5000)},
        {"text": "不" * 3000},
        {"text": "Guá beh khì Tâi-pak，你欲去佗位？", "from": "taiwanese"},
        {"text": "วันนี้อากาศดี", "lang": "tha"},
        {"text": '<speak>請按<say-as interpret-as="digits">123</say-as><break/>謝謝</speak>', "ssml": True},
        {"text": '<speak><sub alias="台灣大學">台大</sub>不上課</speak>', "ssml": True},
    ]
    records = [{"id": str(n), **record} for n, record in enumerate(records)]
    return [(record, request_from_json(record)) for record in records]
