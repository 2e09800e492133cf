"""The one way in to PyThaiNLP, an extra. Only what its wheel holds is used, so nothing is downloaded."""

import os
from functools import cache
from importlib import import_module
from threading import Lock
from types import ModuleType

from siann.errors import SetupError

_READ_ONLY = "PYTHAINLP_READ_ONLY"
_IMPORTING = Lock()


@cache
def _module(name: str) -> ModuleType:
    # Unless told not to, the import makes a folder in the home directory, which a pod cannot write to.
    with _IMPORTING:
        unset = _READ_ONLY not in os.environ and "PYTHAINLP_READ_MODE" not in os.environ
        if unset:
            os.environ[_READ_ONLY] = "1"
        try:
            return import_module(f"pythainlp.{name}")
        except ImportError:
            raise SetupError("Thai needs PyThaiNLP. Install it with: pip install 'siann[thai]'") from None
        finally:
            if unset:
                del os.environ[_READ_ONLY]


def require() -> None:
    _module("tokenize.tcc")


def cluster_ends(text: str) -> list[int]:
    """Where each character cluster ends. No word ends inside one."""
    return sorted(_module("tokenize.tcc").tcc_pos(text))


def parts_of_speech(words: list[str]) -> list[str]:
    """Universal Dependencies tags, by the perceptron trained on the Thai Universal Dependency Treebank."""
    return [tag for _, tag in _module("tag.perceptron").tag(words, corpus="tud")]


def number_in_words(number: int) -> str:
    return str(_module("util").num_to_thaiword(number))


def word_frequencies() -> dict[str, int]:
    """In the Thai National Corpus."""
    return dict(_module("corpus.tnc").word_freqs())
