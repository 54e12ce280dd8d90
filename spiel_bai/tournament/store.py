"""A tournament's folder: run.json, and games.jsonl with one game a line."""

import contextlib
import dataclasses
import functools
import hashlib
import importlib.metadata
import itertools
import json
import os
import platform
import re
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import filelock

from spiel_bai import __version__
from spiel_bai.adapters.migration import Renumbering, renumbering_from_version_1
from spiel_bai.errors import InputError, quoted
from spiel_bai.specs import parse_spec, spec_text
from spiel_bai.textfiles import format_version, parse_json, read_text
from spiel_bai.tournament.results import ValueUsed
from spiel_bai.tournament.settings import MAY_CHANGE, OF_OBJECTS, Settings
from spiel_bai.tournament.stored_game import StoredGame, is_stored_game

FORMAT_VERSION = 4
_SYNC_SECONDS = 1.0


def default_folder(settings: Settings) -> Path:
    """The same settings give the same folder, so that the same command resumes."""
    # A run of text alone keeps the folder that it had before version 4.
    defining = {k: v for k, v in _defining(settings).items() if v or k not in OF_OBJECTS}
    digest = hashlib.sha256(json.dumps(defining).encode()).hexdigest()[:8]
    game = re.match(r"\w*", Path(settings.games[0].strip()).name)
    return Path("runs", f"{game[0].lower() if game else ''}-{digest}")


def _defining(settings: Settings) -> dict[str, Any]:
    fields = dataclasses.asdict(settings)
    fields["bots"] = [_plain(spec) for spec in settings.bots]
    objects = settings.game_objects()
    fields["games"] = [g if "." in g or g in objects else _plain(g) for g in settings.games]
    return {name: value for name, value in fields.items() if name not in MAY_CHANGE}


def _plain(spec: str) -> str:
    name, options = parse_spec(spec)
    return spec_text(name if ":" in name else name.lower(), dict(sorted(options.items())))


def _read_run(folder: Path) -> dict[str, Any]:
    path = folder / "run.json"
    if not path.is_file():
        raise InputError(
            f"There is no run.json in {quoted(str(folder))}. Give a tournament's folder."
        )
    run = parse_json(read_text(path), path)
    if not isinstance(run, dict) or not isinstance(run.get("settings"), dict):
        raise InputError(f"{path} is not a tournament's run.json. Choose another folder.")
    format_version(run.get("format_version"), FORMAT_VERSION, path)
    return run


def read_settings(folder: Path) -> Settings:
    """Before version 4, they lack those of objects, which then stay empty."""
    return Settings.read("tournament", _read_run(folder)["settings"])


def read_values(folder: Path) -> list[ValueUsed] | None:
    """None for a run that has not begun. Before version 3, no bot had a value."""
    if not (folder / "run.json").exists():
        return None
    settings, kinds = read_settings(folder), [each.type for each in dataclasses.fields(ValueUsed)]
    with contextlib.suppress(TypeError):
        values = [ValueUsed(**each) for each in _read_run(folder).get("values", ())]
        if all(
            [type(item) for item in vars(each).values()] == kinds
            and each.entry in range(len(settings.bots))
            and each.game in range(len(settings.games))
            for each in values
        ):
            return values
    raise InputError(f"The values in {folder / 'run.json'} are damaged. Restore that file.")


def read_games(folder: Path, settings: Settings) -> Iterator[StoredGame]:
    """The stored games. A last line that is still being written, or was cut off, is not one."""
    path = folder / "games.jsonl"
    if not path.exists():
        return
    seen: set[int] = set()
    renumber = functools.cache(renumbering_from_version_1)
    with _file_faults(folder, "read"), path.open("rb") as file:
        for number, line in enumerate(file, 1):
            game = _parsed(line)
            if game is None and (not line.strip() or not line.endswith(b"\n")):
                continue
            if not is_stored_game(game, len(settings.bots)):
                raise InputError(
                    f"{path}, line {number} is not a whole game. Delete that line, and the "
                    "tournament's command will play the game again."
                )
            if game["id"] not in seen:
                seen.add(game["id"])
                yield game if "raised" in game else _from_version_1(game, renumber)


def _from_version_1(game: StoredGame, renumber: Callable[[str], Renumbering]) -> StoredGame:
    """Lines are migrated as they are read, since a resumed run holds both versions."""
    game["raised"], game["actions"] = None, renumber(game["game"])(game["actions"])
    return game


def _parsed(line: bytes) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


@contextlib.contextmanager
def _file_faults(folder: Path, verb: str = "write to") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot {verb} {folder}: {error.strerror or error}. Free the disk or mend the path, "
            "then repeat the command. Stored games are kept."
        ) from None


class Store:
    """Holds a folder for one process, and appends games to it."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._path = folder, folder / "games.jsonl"
        self._exits = contextlib.ExitStack()
        self._synced = time.monotonic()

    def __enter__(self) -> "Store":
        with _file_faults(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
            try:
                self._exits.enter_context(filelock.FileLock(self._folder / ".lock", timeout=0))
            except filelock.Timeout:
                raise InputError(
                    f"Another tournament is running in {self._folder}. Wait for it, or choose "
                    "another folder."
                ) from None
        return self

    def __exit__(self, *exception: object) -> None:
        self._exits.close()

    def resumed(self, settings: Settings) -> Settings:
        """Check the settings against the folder's. A run never shrinks."""
        if not (self._folder / "run.json").exists():
            if self._path.is_file() and self._path.stat().st_size:
                raise InputError(
                    f"{self._folder} holds games but no run.json. Choose another folder."
                )
            return settings
        stored = read_settings(self._folder)
        before = _defining(stored)
        for name, value in _defining(settings).items():
            if name.endswith("_fingerprints"):
                owners = settings.games if name.startswith("game") else settings.names()
                self._require_same(owners, before[name], value)
            elif value != before[name]:
                raise InputError(
                    f"{self._folder} holds a tournament with other settings: {name} is "
                    f"{quoted(before[name])} there, not {quoted(value)}. Choose another folder."
                )
        return dataclasses.replace(settings, pairs=max(settings.pair_count, stored.pair_count))

    def _require_same(self, names: Sequence[str], was: Sequence[str], now: Sequence[str]) -> None:
        for name, old, new in itertools.zip_longest(names, was, now, fillvalue=""):
            if old != new:
                raise InputError(
                    f"{quoted(name)} is not what it was when the tournament in {self._folder} "
                    "began: its code, or data that it uses, differs. Choose another folder."
                )

    def begin(self, settings: Settings, values: list[ValueUsed]) -> None:
        """Write run.json, and get games.jsonl ready for whole lines."""
        versions = {
            name: importlib.metadata.version(name) for name in ("open_spiel", "numpy", "numba")
        }
        run = {
            "format_version": FORMAT_VERSION,
            "settings": dataclasses.asdict(settings) | {"pairs": settings.pair_count},
            "values": [dataclasses.asdict(value) for value in values],
            "versions": {"spiel_bai": __version__, "python": platform.python_version(), **versions},
        }
        with _file_faults(self._folder):
            draft = self._folder / "run.json.new"
            with draft.open("w", encoding="utf-8") as file:
                file.write(json.dumps(run, indent=2) + "\n")
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._folder / "run.json")
            self._file = self._exits.enter_context(self._path.open("a+b", buffering=0))
            self._mend_last_line()

    def _mend_last_line(self) -> None:
        size, tail, reach = self._file.seek(0, os.SEEK_END), b"", 0
        while b"\n" not in tail and reach < size:
            reach = min(2 * reach + 2**16, size)
            self._file.seek(size - reach)
            tail = self._file.read(reach)
        if unfinished := tail.rpartition(b"\n")[2]:
            if _parsed(unfinished) is None:
                self._file.truncate(size - len(unfinished))
            else:
                self._file.write(b"\n")

    def append(self, game: StoredGame) -> None:
        line = memoryview(json.dumps(game, separators=(",", ":")).encode() + b"\n")
        with _file_faults(self._folder):
            while line:
                line = line[self._file.write(line) :]
            if time.monotonic() - self._synced > _SYNC_SECONDS:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
