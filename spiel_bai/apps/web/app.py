"""The requests that the page makes. They are no public interface."""

import asyncio
import hashlib
import importlib.resources
import json
from typing import Any

from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route
from starlette.types import Receive, Scope, Send

from spiel_bai.apps.web import records, requests, tables
from spiel_bai.apps.web.bot_choices import analysis_spec, player_spec
from spiel_bai.apps.web.host import Job
from spiel_bai.apps.web.menu import Menu
from spiel_bai.apps.web.rules_workers import RulesWorkers
from spiel_bai.apps.web.runs import WatchedRun
from spiel_bai.apps.web.searches import BusyError, Search, Searches
from spiel_bai.core.errors import InputError
from spiel_bai.core.options import checked, whole
from spiel_bai.records.game_record import GameRecord

_MEDIA = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_FILES = {
    file.name: file
    for package in ("spiel_bai.reports", "spiel_bai.apps.web")
    for file in (importlib.resources.files(package) / "static").iterdir()
    if file.name.rpartition(".")[2] in _MEDIA
}
"""All that is served. A request picks one by its name, and is never made into a path."""


class Site:
    def __init__(
        self, menu: Menu, start: GameRecord | records.NamedFile | None, run: WatchedRun | None
    ) -> None:
        self._menu, self._start, self._run = menu, start, run
        self._rules_workers, self._searches = RulesWorkers(), Searches(menu)
        self._one_upload = asyncio.Lock()

    def app(self) -> Starlette:
        routes = [
            Route("/", _file),
            Route("/static/{name}", _file),
            Route("/api/menu", self._offer),
            Route("/api/start", self._first_table),
            Route("/api/new", self._new_table, methods=["POST"]),
            Route("/api/view", self._view, methods=["POST"]),
            Route("/api/open", self._open, methods=["POST"]),
            Route("/api/save", self._save, methods=["POST"]),
            Route("/api/warm_up", self._warm_up, methods=["POST"]),
            Route("/api/search", self._search, methods=["POST"]),
            Route("/api/stop", self._stop, methods=["POST"]),
            Route("/api/run", self._standings),
            Route("/api/run/{id}", self._replay),
        ]
        failures = (InputError, HTTPException, ClientDisconnect)
        return Starlette(routes=routes, exception_handlers=dict.fromkeys(failures, _refusal))

    async def close(self) -> None:
        await asyncio.gather(self._searches.close(), asyncio.to_thread(self._rules_workers.close))

    async def _by_the_rules(self, function: Any, *arguments: Any) -> Response:
        return _json(await self._rules_workers.call(function, self._menu, *arguments))

    async def _offer(self, request: Request) -> Response:
        """By `command`, a tab keeps this server's games apart from those of an earlier one."""
        named = ascii((self._start, self._run and self._run.folder.resolve())).encode()
        extras = {
            "command": hashlib.sha256(named).hexdigest(),
            "has_start": self._start is not None,
            "file": self._start.path.name if isinstance(self._start, records.NamedFile) else None,
            "run": self._run and self._run.stamp,
        }
        return _json(self._menu.description() | extras)

    async def _first_table(self, request: Request) -> Response:
        if self._start is None:
            raise HTTPException(404, "The command line named no game.")
        if isinstance(self._start, GameRecord):
            return await self._by_the_rules(records.table_of_saved, self._start)
        async with self._one_upload:
            number = request.query_params.get("number")
            return await self._by_the_rules(records.named, self._start, number)

    async def _new_table(self, request: Request) -> Response:
        record = requests.record_of(await requests.body_of(request), self._menu)
        return await self._by_the_rules(tables.table_of, record)

    async def _view(self, request: Request) -> Response:
        body = await requests.body_of(request)
        record, since = requests.record_of(body, self._menu), body.get("since")
        if since is not None:
            since = checked("since", since, whole(0, len(record.position.actions)))
        dice = checked("The dice", body.get("dice", 0), whole())
        resigns = body.get("resigns") is True
        return await self._by_the_rules(tables.view, record, since, dice, resigns)

    async def _open(self, request: Request) -> Response:
        data, query = await requests.bytes_of(request), request.query_params
        number, game = query.get("number", 1), query.get("game")
        async with self._one_upload:  # So that slow files leave a process for the games.
            return await self._by_the_rules(records.opened, data, number, game)

    async def _save(self, request: Request) -> Response:
        body = await requests.body_of(request)
        record, resigned = requests.record_to_save(body, self._menu), body.get("resigned")
        if resigned is not None:
            resigned = checked(
                "The seat that resigned", resigned, whole(0, len(record.players) - 1)
            )
        return await self._by_the_rules(records.files_of, record, resigned)

    async def _job(self, request: Request) -> Job:
        body = await requests.body_of(request)
        player = player_spec(body.get("player"), self._menu)
        spec = player or analysis_spec(body.get("settings"), self._menu)
        return Job(spec, requests.record_of(body, self._menu), is_play=player is not None)

    async def _warm_up(self, request: Request) -> Response:
        self._searches.warm_up(await self._job(request))
        return _json({})

    async def _search(self, request: Request) -> Response:
        return _EventStream(self._searches.start(await self._job(request)))

    async def _stop(self, request: Request) -> Response:
        self._searches.stop((await requests.body_of(request)).get("id"))
        return _json({})

    def _watched_run(self) -> WatchedRun:
        if self._run is None:
            raise HTTPException(404, "The command line named no tournament's folder.")
        return self._run

    async def _standings(self, request: Request) -> Response:
        page = checked("The page", request.query_params.get("page", 0), whole())
        return _json(await asyncio.to_thread(self._watched_run().summary, page))

    async def _replay(self, request: Request) -> Response:
        game_id = checked("The game's id", request.path_params["id"], whole())
        run = self._watched_run()
        if request.query_params.get("run", run.stamp) != run.stamp:
            raise InputError("The server now shows another run. Choose from its games.")
        played = await asyncio.to_thread(run.game, game_id)
        return await self._by_the_rules(tables.table_of_played, played)


class _EventStream(Response):
    """One line of JSON for each event of a search. A tab that hangs up stops the search."""

    def __init__(self, search: Search) -> None:
        self._search = search

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # The request has been read, so the next message can only be that the tab has gone.
        hanging_up = asyncio.ensure_future(receive())
        hanging_up.add_done_callback(lambda _: self._search.stop())
        headers = [(b"content-type", b"application/x-ndjson")]
        try:
            await send({"type": "http.response.start", "status": 200, "headers": headers})
            async for event in self._search.events():
                line = f"{json.dumps(event)}\n".encode()
                await send({"type": "http.response.body", "body": line, "more_body": True})
            await send({"type": "http.response.body"})
        finally:
            hanging_up.cancel()


def _file(request: Request) -> Response:
    name = request.path_params.get("name", "index.html")
    if name not in _FILES:
        raise HTTPException(404)
    return Response(_FILES[name].read_bytes(), media_type=_MEDIA[name.rpartition(".")[2]])


def _json(document: object, status: int = 200) -> Response:
    """In ASCII, since a name from a file may hold half of a surrogate pair."""
    return Response(json.dumps(document), status, media_type="application/json")


def _refusal(request: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    return _json({"error": str(error)}, 429 if isinstance(error, BusyError) else 400)
