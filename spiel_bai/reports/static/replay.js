// The report's replay: a choice of games, a board and a move list. Its data is from page_replays.py.

import { BoardView } from "./board.js";
import { byId, html } from "./dom.js";
import { MoveList, STEPS } from "./moves.js";

const { starts, games } = JSON.parse(byId("replays").textContent);
const moveList = new MoveList(byId("moves"), { onSelect: (plyFrom) => showPly(plyFrom({ turns: game.turns, ply: shownPly })) });
let game, frames, board, shownPly;

// The reverse of `changes_between`. Parts that do not change are shared, and not copied.
function changed(old, changes) {
  if (Array.isArray(changes)) return changes[0];
  const copy = Array.isArray(old) ? [...old] : { ...old };
  for (const [key, change] of Object.entries(changes)) copy[key] = changed(old[key], change);
  return copy;
}

function framesOf({ game, changes, is_whole }) {
  const frames = [];
  for (const change of changes) frames.push(changed(frames.at(-1) ?? starts[game], change));
  // After a forfeit, the rules still have somebody to move.
  if (is_whole) frames.push({ ...frames.pop(), mover: null });
  return frames;
}

function showGame(id) {
  game = games.find((each) => each.id === id);
  frames = framesOf(game);
  board = new BoardView(byId("board"));
  byId("result").replaceChildren(html("b", {}, "Result: "), game.result, " ", game.reason);
  byId("cut").hidden = game.is_whole;
  showPly(0);
}

function showPly(ply) {
  shownPly = ply;
  const frame = frames[game.turns.findIndex((turn) => turn.end === ply) + 1];
  board.show(frame, { names: game.names });
  moveList.show(game.turns, ply, frame.sides);
}

function optionOf({ id, game, matchup, result }) {
  return html("option", { value: id }, `Game ${id} · ${matchup} · ${game} · ${result}`);
}

// The list of games keeps the focus once a game is chosen, and would take these keys for itself.
function stepFromList(event) {
  if (!Object.hasOwn(STEPS, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  moveList.step(STEPS[event.key]);
}

// A click must not give a cell the focus, or the cell would take the arrow keys.
function keepFocusOffCells(event) {
  if (event.target.closest("[data-cell]")) event.preventDefault();
}

const list = byId("games");
list.append(...games.map(optionOf));
list.addEventListener("change", () => showGame(Number(list.value)));
list.addEventListener("keydown", stepFromList);
byId("board").addEventListener("mousedown", keepFocusOffCells);
byId("replay").hidden = false;
showGame(games[0].id);
