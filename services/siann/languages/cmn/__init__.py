"""Mandarin: pinyin and zhuyin, with polyphones read by dictionary, rule and context."""
