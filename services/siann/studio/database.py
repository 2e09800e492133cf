"""The studio's SQLite file and its schema."""

import asyncio
import sqlite3
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from siann.errors import SetupError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_APPLICATION_ID = int.from_bytes(b"sian")

# Step N takes a file from schema version N to N + 1. A released step is never edited.
_MIGRATIONS = (
    """
    CREATE TABLE labels (
        id TEXT PRIMARY KEY, language TEXT NOT NULL, text TEXT NOT NULL,
        start INTEGER NOT NULL, "end" INTEGER NOT NULL, reading TEXT NOT NULL, han TEXT NOT NULL,
        predicted TEXT NOT NULL,  -- the model's reading before it had this label
        retracted INTEGER NOT NULL DEFAULT 0,
        refusal TEXT NOT NULL DEFAULT '',
        changed_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
    );
    CREATE TABLE outbox (position INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE REFERENCES labels);
    CREATE TABLE articles (id TEXT PRIMARY KEY, name TEXT, characters INTEGER NOT NULL);  -- no name: the feed
    CREATE TABLE excerpts (
        number INTEGER PRIMARY KEY, article TEXT NOT NULL REFERENCES articles ON DELETE CASCADE,
        text TEXT NOT NULL
    );
    CREATE INDEX excerpts_by_article ON excerpts (article);
    CREATE TABLE cases (
        id TEXT NOT NULL,  -- that of the label it would get; two articles may share it
        excerpt INTEGER NOT NULL REFERENCES excerpts ON DELETE CASCADE,
        start INTEGER NOT NULL, "end" INTEGER NOT NULL, word TEXT NOT NULL,
        predicted TEXT NOT NULL, confidence REAL NOT NULL, skipped INTEGER NOT NULL DEFAULT 0,
        PRIMARY KEY (excerpt, start)
    ) WITHOUT ROWID;
    CREATE INDEX cases_by_id ON cases (id);
    CREATE INDEX cases_by_word ON cases (word);
    CREATE TABLE readings (  -- in the order of their keys, which never changes
        word TEXT NOT NULL, reading TEXT NOT NULL, han TEXT NOT NULL, UNIQUE (word, reading)
    );
    """,
)


class Database:
    """One connection, used by one thread of its own so that the server never waits for the disk."""

    def __init__(self, path: Path) -> None:
        self._path = path
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._connection = sqlite3.connect(path, timeout=30, check_same_thread=False)
            self._prepare()
        except sqlite3.Error as error:
            raise SetupError(f"Cannot open {path}: {error}. Restore it, or choose another --data.") from error
        self._thread = ThreadPoolExecutor(1, "database")

    def _prepare(self) -> None:
        connection = self._connection
        connection.row_factory = sqlite3.Row
        application, version, tables = connection.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if tables and application != _APPLICATION_ID:
            raise SetupError(f"{self._path} is another program's database. Choose another --data.")
        if version > len(_MIGRATIONS):
            raise SetupError(f"{self._path} has schema version {version}, from a newer siann. Upgrade siann.")
        connection.executescript(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;"
            "PRAGMA secure_delete = ON"
        )
        for step, script in enumerate(_MIGRATIONS[version:], version + 1):
            connection.executescript(
                f"BEGIN; {script}; PRAGMA application_id = {_APPLICATION_ID}; PRAGMA user_version = {step}; COMMIT"
            )

    async def run(
        self,
        work: Callable[Concatenate[sqlite3.Connection, Arguments], Result],
        *args: Arguments.args,
        **kwargs: Arguments.kwargs,
    ) -> Result:
        """Call `work` in one transaction, which is on disk when this returns."""

        def transact() -> Result:
            try:
                with self._connection:
                    return work(self._connection, *args, **kwargs)
            except sqlite3.OperationalError as error:
                raise SetupError(f"The studio's database failed: {error}. Nothing was changed.") from error

        return await asyncio.wrap_future(self._thread.submit(transact))

    def close(self) -> None:
        self._thread.shutdown()
        self._connection.close()
