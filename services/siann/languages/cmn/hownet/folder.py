"""Reads a HowNet folder: the sememe trees, and senses as a glossary or as W_C/G_C/E_C/DEF records."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from siann.errors import InputError, SetupError
from siann.languages.cmn.hownet.similarity import Taxonomy, sememe_name
from siann.languages.cmn.speller import parse_reading

TREE_FILE = "whole.dat"
_TREE_LINE = re.compile(r"\s*(\d+)\s+(\S.*?)\s+(\d+)\s*")
_GLOSSARY_LINE = re.compile(r"^(\S[^\t\n]*?) *\t([A-Z]+) *\t(.+)$", re.M)
_FIELD = re.compile(r"(?:^|[ \t])(W_C|G_C|E_C|Y_C|DEF)=(.*?)(?=[ \t]+(?:[WGEY]_[CE]|DEF)=|$)", re.M)
_ADVICE = "Set SIANN_HOWNET to a folder with WHOLE.DAT and glossary.dat, or with WHOLE.DAT and W_C records."


class Record(NamedTuple):
    """One sense of a word."""

    word: str
    part_of_speech: str
    definition: str
    examples: tuple[str, ...] = ()
    """With the word in the place of each ~."""
    reading: str = ""


class HowNet(NamedTuple):
    taxonomy: Taxonomy
    records: dict[str, list[Record]]
    """By word."""


def read_hownet(folder: Path) -> HowNet:
    """Files that are neither the trees, a glossary nor records are passed over."""
    try:
        files = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".dat", ".txt"))
        texts = {path: _decode(path.read_bytes()) for path in files}
    except OSError as error:
        raise SetupError(f"Cannot read HowNet in {folder}: {error.strerror}. {_ADVICE}") from None
    tree = next((path for path in files if path.name.lower() == TREE_FILE), None)
    records: dict[str, list[Record]] = {}
    for path, text in texts.items():
        for record in _records(path, text) if "W_C=" in text else _glossary(text):
            records.setdefault(record.word, []).append(record)
    if not tree or not records:
        raise SetupError(f"{folder} has no {'senses' if tree else 'sememe trees'}. {_ADVICE}")
    return HowNet(_taxonomy(tree, texts[tree]), records)


def _decode(data: bytes) -> str:
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("gb18030", "replace")
    return text.replace("\r\n", "\n")


def _taxonomy(path: Path, text: str) -> Taxonomy:
    nodes: dict[int, tuple[str, int]] = {}
    for number, line in enumerate(text.splitlines(), 1):
        if found := _TREE_LINE.fullmatch(line):
            nodes[int(found[1])] = sememe_name(found[2]), int(found[3])
        elif line.strip():
            raise SetupError(f"{path}, line {number}: expected a number, a sememe and its parent's number.")
    paths: dict[str, tuple[int, ...]] = {}
    for node, (name, _) in nodes.items():
        upward = [node]
        while (parent := nodes[upward[-1]][1]) != upward[-1]:
            if parent not in nodes or parent in upward:
                raise SetupError(f"{path}: the parents of {name} lead to no root. A root is its own parent.")
            upward.append(parent)
        paths.setdefault(name, tuple(reversed(upward)))
    return Taxonomy(paths)


def _glossary(text: str) -> Iterator[Record]:
    return (Record(*fields) for fields in _GLOSSARY_LINE.findall(text)) if "\t" in text else iter(())


def _records(path: Path, text: str) -> Iterator[Record]:
    groups: list[dict[str, str]] = []
    for name, value in _FIELD.findall(text):
        if name == "W_C":
            groups.append({})
        if groups:
            groups[-1][name] = value.strip()
    for fields in groups:
        word, written = fields["W_C"], fields.get("Y_C")
        try:
            reading = parse_reading(written) if written else ""
        except InputError as error:
            raise SetupError(f"{path}: the Y_C of {word} is wrong. {error}") from None
        examples = [each.strip().replace("~", word) for each in re.split("[,，]", fields.get("E_C", ""))]
        if word and fields.get("DEF"):
            part_of_speech = fields.get("G_C", "").partition(" ")[0].upper()
            yield Record(word, part_of_speech, fields["DEF"], tuple(filter(None, examples)), reading)
