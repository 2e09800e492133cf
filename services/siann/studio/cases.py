"""The labelling queue in the database: articles, the cases of each word in them, and the statistics."""

from collections.abc import Sequence
from sqlite3 import Connection
from typing import Any, NamedTuple

from siann.studio.excerpts import Place

FEED = "feed"
FEED_EXCERPTS = 10_000

# Each case once, however many articles hold it, with its label if it has one.
_CASES = """
    SELECT cases.id, word, excerpt, cases.start, cases."end", cases.predicted, min(confidence) AS confidence,
           skipped AND reading IS NULL AS skipped, reading, reading = labels.predicted AS agreed
    FROM cases LEFT JOIN labels ON labels.id = cases.id AND NOT retracted
    WHERE {} GROUP BY cases.id
"""
_CASES_OF_WORD = _CASES.format("word = ?")


class Case(NamedTuple):
    place: Place
    word: str
    predicted: str
    confidence: float
    candidates: Sequence[tuple[str, str]]
    """Each reading with its Han characters."""


def add_article(db: Connection, id: str, name: str, characters: int, cases: Sequence[Case]) -> None:
    """Loading an article again replaces its cases, and so brings their predictions up to date."""
    remove_article(db, id)
    db.execute("INSERT INTO articles VALUES (?, ?, ?)", (id, name, characters))
    _add_cases(db, id, cases)


def add_from_feed(db: Connection, cases: Sequence[Case]) -> None:
    """Add the cases that are new, and let the oldest go once the feed has its share."""
    db.execute("INSERT OR IGNORE INTO articles VALUES (?, NULL, 0)", (FEED,))
    _add_cases(db, FEED, [case for case in cases if find(db, case.place.id) is None])
    db.execute(
        """DELETE FROM excerpts WHERE number IN
           (SELECT number FROM excerpts WHERE article = ? ORDER BY number DESC LIMIT -1 OFFSET ?)""",
        (FEED, FEED_EXCERPTS),
    )
    db.execute(
        "UPDATE articles SET characters = (SELECT total(length(text)) FROM excerpts WHERE article = :id) "
        "WHERE id = :id",
        {"id": FEED},
    )


def _add_cases(db: Connection, article: str, cases: Sequence[Case]) -> None:
    numbers = {
        text: db.execute("INSERT INTO excerpts (article, text) VALUES (?, ?)", (article, text)).lastrowid
        for text in dict.fromkeys(case.place.text for case in cases)
    }
    db.executemany(
        "INSERT OR IGNORE INTO cases VALUES (?, ?, ?, ?, ?, ?, ?, 0)",
        ((place.id, numbers[place.text], place.start, place.end, *rest) for place, *rest, _ in cases),
    )
    readings = dict.fromkeys((case.word, *candidate) for case in cases for candidate in case.candidates)
    db.executemany("INSERT OR IGNORE INTO readings VALUES (?, ?, ?)", readings)


def remove_article(db: Connection, id: str) -> None:
    db.execute("DELETE FROM articles WHERE id = ?", (id,))


def articles(db: Connection) -> list[dict[str, Any]]:
    return [dict(row) for row in db.execute("SELECT * FROM articles ORDER BY rowid DESC")]


def words(db: Connection, containing: str, limit: int) -> list[dict[str, Any]]:
    """The words in which the model expects the most mistakes. An exact match comes first."""
    rows = db.execute(
        f"""SELECT word, count(*) AS cases, count(reading) AS labelled
            FROM ({_CASES.format("instr(word, :part)")}) GROUP BY word
            ORDER BY word = :part DESC, total(1 - confidence) DESC, word LIMIT :limit""",
        {"part": containing, "limit": limit},
    )
    return [dict(row) for row in rows]


def queue(db: Connection, word: str, limit: int) -> dict[str, Any]:
    """The next cases of a word, least confident first, with its readings and statistics."""
    cases = db.execute(
        f"""SELECT own.id, text, start, "end", predicted, confidence, name AS article
            FROM ({_CASES_OF_WORD}) AS own
            JOIN excerpts ON number = excerpt JOIN articles ON articles.id = excerpts.article
            WHERE reading IS NULL AND NOT skipped ORDER BY confidence, own.id LIMIT ?""",
        (word, limit),
    ).fetchall()
    readings = db.execute(
        f"""SELECT reading, han, count(id) AS count FROM readings LEFT JOIN ({_CASES_OF_WORD}) USING (reading)
            WHERE readings.word = ? GROUP BY readings.rowid ORDER BY readings.rowid""",
        (word, word),
    ).fetchall()
    statistics = db.execute(
        f"""SELECT count(*) AS cases, count(reading) AS labelled, count(nullif(skipped, 0)) AS skipped,
                   count(nullif(agreed, 0)) AS agreed FROM ({_CASES_OF_WORD})""",
        (word,),
    ).fetchone()
    return {
        "cases": [dict(row) for row in cases],
        "readings": [dict(row) for row in readings],
        "statistics": dict(statistics),
    }


def find(db: Connection, id: str) -> Case | None:
    row = db.execute("SELECT * FROM cases JOIN excerpts ON number = excerpt WHERE id = ?", (id,)).fetchone()
    if row is None:
        return None
    place = Place(row["text"], row["start"], row["end"])
    return Case(place, row["word"], row["predicted"], row["confidence"], ())


def set_skipped(db: Connection, id: str, skipped: bool) -> bool:
    """Whether there is such a case."""
    return bool(db.execute("UPDATE cases SET skipped = ? WHERE id = ?", (skipped, id)).rowcount)


def clear_skips(db: Connection, word: str) -> None:
    db.execute("UPDATE cases SET skipped = 0 WHERE word = ?", (word,))
