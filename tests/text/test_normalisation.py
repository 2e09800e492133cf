import pytest

from siann.text.normalisation import normalise
from siann.text.scripts import to_traditional, unify_variants


@pytest.mark.parametrize(
    ("text", "plain", "offsets"),
    [
        ("Ａ１％", "A1%", [0, 1, 2, 3]),
        ("台\u200b\ufeff灣", "台灣", [0, 3, 4]),
        ("ta\u0302i", "tâi", [0, 1, 3, 4]),
        ("１，２００，好", "1,200，好", range(8)),
        ("𝟑㎏", "3㎏", [0, 1, 2]),
    ],
)
def test_forms_and_their_offsets(text, plain, offsets):
    normal = normalise(text)
    assert (normal.text, list(normal.offsets)) == (plain, list(offsets))


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("他的头发在后面", "他的頭髮在後面"),
        ("皇后住在鄰里間", "皇后住在鄰里間"),
        ("臺中裏面", "台中裡面"),
        ("二○○八年的一O一", "二零零八年的一零一"),
        ("三OK", "三OK"),
    ],
)
def test_scripts_and_variants(text, folded):
    assert unify_variants(to_traditional(text)) == folded
