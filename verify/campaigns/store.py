"""A campaign in SQLite. docs/campaigns.md describes the format."""

import fcntl
import logging
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ...problems.core import exact_json
from ...problems.core.errors import InputError, shown
from ...runtime.run_error import RunError, is_machine_failure
from .tally import Tally

FORMAT_VERSION = 1
SEQUENCE = 2  # rises whenever a seed comes to give other instances
_SEQUENCE_KEY = "sequence of instances"
APPLICATION_ID = 0x5363436B  # "ScCk"
# SQLite heeds no Ctrl-C while it waits for a lock, so it waits in short turns.
_LOCK_TURN_SECONDS, _LOCK_TURNS, _QUIET_TURNS = 0.1, 600, 30
_MACHINE_FAILURES = ("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_NOMEM")
_SCHEMA = f"""
    PRAGMA application_id = {APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE chunks (
        number INTEGER NOT NULL, size INTEGER NOT NULL, tally TEXT NOT NULL,
        PRIMARY KEY (number, size)
    );
"""


def _rename_unless_taken(draft: Path, path: Path) -> None:
    """For a file system without hard links. Runs take turns by a lock on the folder."""
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        with suppress(OSError):  # some have no such locks either
            fcntl.flock(folder, fcntl.LOCK_EX)
        if not path.exists():
            draft.rename(path)
    finally:
        os.close(folder)


def _create(path: Path, identity: dict[str, Any]) -> None:
    """Built aside and linked in, so that a store is never half made, even by two runs at once."""
    draft = path.with_name(f".schedcheck-{os.urandom(6).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(draft)) as database, database:
            database.executescript(_SCHEMA)
            database.execute(
                "INSERT INTO facts VALUES ('identity', ?)", [exact_json.dumps(identity)]
            )
        try:
            os.link(draft, path)
        except OSError:
            _rename_unless_taken(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def _check_header(path: Path, remedy: str) -> None:
    """Reads the bytes itself: opening another program's database could alter it."""
    header = b""
    if path.is_file():
        with path.open("rb") as stream:
            header = stream.read(100)
    if (
        not header.startswith(b"SQLite format 3\0")
        or int.from_bytes(header[68:72]) != APPLICATION_ID
    ):
        raise InputError(f"{path} is no schedcheck store, and was left alone: {remedy}")
    if (version := int.from_bytes(header[60:64])) > FORMAT_VERSION:
        raise InputError(
            f"{path} has store format {version}, and this version reads up to {FORMAT_VERSION}: "
            "upgrade schedcheck"
        )


class Store:
    """Chunks are pure functions of their number and size, so a row is written once, by any run."""

    def __init__(
        self, path: str | os.PathLike[str], identity: dict[str, Any] | None = None
    ) -> None:
        """With an identity, it makes the store or checks that it is that campaign's."""
        self.path = Path(path)
        self._remedy = "name a new file" if identity else "name a store that --store made"
        identity = identity and identity | {_SEQUENCE_KEY: SEQUENCE}
        with self._reporting():
            if not self.path.exists():
                if identity is None:
                    raise InputError(f"{path}: no such file: {self._remedy}")
                _create(self.path, identity)
            _check_header(self.path, self._remedy)
            self._database = sqlite3.connect(
                self.path, timeout=_LOCK_TURN_SECONDS, isolation_level=None
            )
        try:
            self._check_identity(identity)
        except BaseException:
            self.close()
            raise

    def _check_identity(self, identity: dict[str, Any] | None) -> None:
        stored = self.fact("identity")
        if not isinstance(stored, dict):
            raise InputError(f"{self.path} is damaged, and was left alone: {self._remedy}")
        wanted = stored if identity is None else exact_json.loads(exact_json.dumps(identity))
        # Stored chunks are evidence whichever instances they drew, so an older campaign goes on.
        older = identity is not None and stored.get(_SEQUENCE_KEY) in range(1, SEQUENCE)
        if older:
            wanted[_SEQUENCE_KEY] = stored[_SEQUENCE_KEY]
        for key in {**wanted, **stored}:
            if stored.get(key) != wanted.get(key):
                raise InputError(
                    f"{self.path} holds another campaign: its {key} is {shown(stored.get(key))}, "
                    f"and this run's is {shown(wanted.get(key))}. "
                    "Repeat the command that made it, or name a new file"
                )
        if older:
            logging.getLogger("schedcheck").warning(
                "note: %s was begun by an earlier version. Its chunks are kept; any further ones "
                "may hold other instances than that version would have drawn",
                self.path,
            )

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (sqlite3.Error, OSError, ValueError, KeyError) as error:
            name = getattr(error, "sqlite_errorname", "")
            failed = is_machine_failure(error) or name.startswith(_MACHINE_FAILURES)
            raise (RunError if failed else InputError)(
                f"{self.path}: {error}. Every chunk already stored is kept: make room, or restore "
                "access to the file, and run the same command again"
            ) from None

    def _execute(self, statement: str, *values: Any) -> list[Any]:
        with self._reporting():
            for turn in range(_LOCK_TURNS):
                try:
                    return self._database.execute(statement, values).fetchall()
                except sqlite3.OperationalError as error:
                    if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                        raise
                if turn == _QUIET_TURNS:
                    logging.getLogger("schedcheck").warning(
                        "note: %s is locked by another program: waiting", self.path
                    )
        raise RunError(
            f"{self.path} stays locked. Every chunk already stored is kept: "
            "close the program that holds it, and run the same command again"
        )

    def fact(self, name: str) -> Any:
        rows = self._execute("SELECT value FROM facts WHERE name = ?", name)
        with self._reporting():
            return exact_json.loads(rows[0][0]) if rows else None

    def set_fact(self, name: str, value: Any) -> None:
        self._execute("INSERT OR REPLACE INTO facts VALUES (?, ?)", name, exact_json.dumps(value))

    def settle(self, name: str, compute: Callable[[], Any]) -> Any:
        """A fact that is worked out once. If two runs race, both get the first one's."""
        if self.fact(name) is None:
            value = exact_json.dumps(compute())
            self._execute("INSERT OR IGNORE INTO facts VALUES (?, ?)", name, value)
        return self.fact(name)

    def chunk(self, number: int, size: int) -> Tally | None:
        rows = self._execute("SELECT tally FROM chunks WHERE number = ? AND size = ?", number, size)
        with self._reporting():
            return Tally.from_text(rows[0][0]) if rows else None

    def save(self, number: int, size: int, tally: Tally) -> None:
        self._execute(
            "INSERT OR IGNORE INTO chunks VALUES (?, ?, ?)", number, size, tally.to_text()
        )

    def total(self) -> Tally:
        """All that is stored: the longest run of each chunk, up to the first that stops."""
        total, number = Tally(), -1
        query = (
            "SELECT number, size FROM chunks WHERE number > ? ORDER BY number, size DESC LIMIT 1"
        )
        while not total.stop and (rows := self._execute(query, number)):
            number, size = rows[0]
            total.absorb(self.chunk(number, size) or Tally())
        return total

    def close(self) -> None:
        self._database.close()
