"""A tournament's run.json, and the name that its settings give its folder."""

import contextlib
import dataclasses
import hashlib
import importlib.metadata
import json
import os
import platform
import re
from pathlib import Path
from typing import Any

from spiel_bai import __version__
from spiel_bai.core.errors import InputError, quoted
from spiel_bai.core.specs import parse_spec, spec_text
from spiel_bai.core.textfiles import format_version, parse_json, read_text
from spiel_bai.tournament.book_openings import Skipped
from spiel_bai.tournament.migrations.files import upgrade_run
from spiel_bai.tournament.results import ValueUsed
from spiel_bai.tournament.settings import MAY_CHANGE, OF_OBJECTS, Settings

FORMAT_VERSION = 8
_RUNS = Path("runs")
_NAMED_IF_SET = ("opening_order", "budgets", *OF_OBJECTS)
"""A new setting belongs here, so that it changes the folder of no run that does without it."""
_NOT_IN_NAMES = ("old_notation", "shared_openings")
"""These depend on when and how a run began, which the command that resumes it does not say."""


def default_folder(settings: Settings) -> Path:
    """The same settings give the same folder, so that the same command resumes."""
    named = {k: v for k, v in defining(settings).items() if v or k not in _NAMED_IF_SET}
    named = {k: v for k, v in named.items() if k not in _NOT_IN_NAMES}
    digest = hashlib.sha256(json.dumps(named).encode()).hexdigest()[:8]
    return _RUNS / f"{_short_name(settings)}-{digest}"


def default_folders(settings: Settings) -> list[Path]:
    """The existing default folders of this game, whatever their other settings."""
    return sorted(_RUNS.glob(f"{_short_name(settings)}-{'?' * 8}"))


def _short_name(settings: Settings) -> str:
    game = re.match(r"\w*", Path(settings.games[0].strip()).name)
    return game[0].lower() if game else ""


def defining(settings: Settings) -> dict[str, Any]:
    """The settings that identify a run, with specs in a standard form."""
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
    upgrade_run(run, format_version(run.get("format_version"), FORMAT_VERSION, path))
    return run


def read_settings(folder: Path) -> Settings:
    return Settings.read("tournament", _read_run(folder)["settings"])


def read_values(folder: Path) -> list[ValueUsed] | None:
    """None for a run that has not begun."""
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


def read_skipped(folder: Path) -> list[Skipped]:
    if not (folder / "run.json").is_file():
        return []
    with contextlib.suppress(TypeError):
        skipped = [Skipped(**each) for each in _read_run(folder).get("skipped_openings", ())]
        if all((type(entry), type(cause)) == (int, str) for entry, cause in skipped):
            return skipped
    raise InputError(f"The skipped_openings in {folder / 'run.json'} are damaged. Restore it.")


def write_run(
    folder: Path, settings: Settings, values: list[ValueUsed], skipped: list[Skipped]
) -> None:
    versions = {name: importlib.metadata.version(name) for name in ("open_spiel", "numpy", "numba")}
    run = {
        "format_version": FORMAT_VERSION,
        "settings": dataclasses.asdict(settings) | {"pairs": settings.pair_count},
        "values": [dataclasses.asdict(value) for value in values],
        "skipped_openings": [each._asdict() for each in skipped],
        "versions": {"spiel_bai": __version__, "python": platform.python_version(), **versions},
    }
    temporary = folder / "run.json.new"
    with temporary.open("w", encoding="utf-8") as file:
        file.write(json.dumps(run, indent=2) + "\n")
        file.flush()
        os.fsync(file.fileno())
    temporary.replace(folder / "run.json")
