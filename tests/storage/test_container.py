import numpy as np
import pytest

from siann.errors import InputError, ModelError
from siann.storage.atomic import write_atomically
from siann.storage.container import read_container, write_container

ARRAYS = {"b": np.arange(6, dtype="<f2").reshape(2, 3), "a": np.array([7], "<u8"), "none": np.zeros(0, "u1")}


@pytest.fixture
def path(tmp_path):
    write_container(tmp_path / "file", kind="snapshot", format=1, meta={"name": "聲"}, arrays=ARRAYS)
    return tmp_path / "file"


def test_what_is_written_is_read(path):
    container = read_container(path, kind="snapshot", newest_format=1)
    assert container.meta == {"name": "聲"}
    assert {name: (array.dtype, array.tolist()) for name, array in container.arrays.items()} == {
        name: (array.dtype, array.tolist()) for name, array in ARRAYS.items()
    }


def test_equal_content_gives_equal_bytes(path, tmp_path):
    shuffled = dict(reversed(ARRAYS.items()))
    write_container(tmp_path / "again", kind="snapshot", format=1, meta={"name": "聲"}, arrays=shuffled)
    assert (tmp_path / "again").read_bytes() == path.read_bytes()


def test_any_changed_byte_or_cut_is_found(path):
    whole = path.read_bytes()
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(ModelError, match=r"damaged|not a siann snapshot"):
                read_container(path, kind="snapshot", newest_format=1)


@pytest.mark.parametrize(
    ("kind", "newest", "message"), [("bank", 1, "a snapshot, not a bank"), ("snapshot", 0, "a newer siann")]
)
def test_another_kind_or_a_later_format_is_refused(path, kind, newest, message):
    with pytest.raises(ModelError, match=message):
        read_container(path, kind=kind, newest_format=newest)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(path):
    before = path.read_bytes()
    with pytest.raises(InputError), write_atomically(path) as file:
        file.write(b"half")
        raise InputError("stopped")
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], before)
