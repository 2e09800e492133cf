from siann.text.caching import cache_short


def test_a_long_argument_is_not_kept():
    calls = []

    @cache_short(8)
    def repeat(text, times):
        calls.append(len(text))
        return text * times

    assert [repeat(text, 2) for text in ("a", "a", "b" * 100, "b" * 100)] == [
        "aa",
        "aa",
        "b" * 200,
        "b" * 200,
    ]
    assert calls == [1, 100, 100]
