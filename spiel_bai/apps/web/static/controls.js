// The line and the buttons over the board, and why a position cannot be searched.

import { byId, html } from "./dom.js";
import { isAtEnd, seatsOfPeople } from "./table.js";
import { canUndo } from "./undo.js";

const PASS = /^(pass ?)+$/i;

// `awaited` is the table that is on its way to the server, whose move can be undone already.
export function showButtons(table, { frame, isOver }, { canSearch, awaited }) {
  const isBotsTurn = isAtEnd(table) && Boolean(table.players[frame.mover]);
  byId("undo").disabled = !canUndo(table) && awaited.actions.length <= table.actions.length;
  byId("redo").disabled = !awaited.undone.length;
  byId("hint").disabled = !canSearch;
  byId("branch").hidden = isAtEnd(table) && (isOver || !table.result);
  byId("pause").hidden = !isBotsTurn || (seatsOfPeople(table).length > 0 && !table.paused);
  byId("pause").textContent = table.paused ? "Go on" : "Pause";
  byId("take-over").hidden = byId("pause").hidden;
  byId("resign").hidden = !seatsOfPeople(table).length || !byId("pause").hidden || !byId("branch").hidden;
  byId("resign").disabled = frame.mover === null || isBotsTurn;
}

export function showStatus(table, view, activity) {
  const [status, reason] = statusOf(table, view, activity);
  const line = html("span", {}, status, reason && [" ", html("small", {}, reason)]);
  if (byId("status").textContent !== line.textContent) byId("status").replaceChildren(line);
}

// What the game is waiting for, or its result and then the reason.
function statusOf(table, { frame, result }, { isCompiling, hint }) {
  if (isCompiling) return ["Compiling the bot.", "That is done only once, and takes up to a minute."];
  if (hint) return [`Hint: ${hint}`];
  const people = seatsOfPeople(table);
  if (result) {
    const isYours = people.length === 1 && result.winner === people[0] && !table.names[people[0]];
    return [isYours ? "You win!" : result.text, isYours && result.ending === "resigned" ? result.text : result.reason];
  }
  if (!isAtEnd(table)) return [earlierPosition(table)];
  const last = table.turns.findLast((turn) => turn.player !== null);
  const pass = last && PASS.test(last.name) ? `${frame.sides[last.player]} passes. ` : "";
  const bot = table.players[frame.mover];
  const forSide = table.players.length > 2 ? ` for ${frame.sides[frame.mover]}` : "";
  if (bot) return [pass + (table.paused ? "Paused." : `${bot.bot} is thinking${forSide}…`)];
  return [pass + (people.length === 1 ? "Your move." : `${frame.sides[frame.mover]} to move.`)];
}

export function whyNoSearch({ frame, result }) {
  if (frame.mover !== null) return "";
  if (result) return "The game is over, so there is no move to search for. Step back to search an earlier position.";
  return "Chance moves next, so nobody has a choice to search. Step forward, past the roll.";
}

function earlierPosition(table) {
  const moves = table.turns.filter((turn) => turn.player !== null);
  const shown = moves.filter((turn) => turn.end <= table.ply).length;
  return shown ? `After turn ${shown} of ${moves.length}.` : "Before the first move.";
}
