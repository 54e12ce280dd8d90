// Undo and Redo. Each takes a table, and returns the next one.

import { continuedAt, isAtEnd, seatsOfPeople } from "./table.js";

export function canUndo(table) {
  return isHalfMade(table) || hasPersonResigned(table) || plyBeforeLastMove(table, false) !== null;
}

// `isStepped` says that each pair of picks moves one piece, as in backgammon.
export function undone(table, isStepped) {
  if (isHalfMade(table)) {
    const count = isStepped && table.picks.length % 2 === 0 ? 2 : 1;
    return { ...table, picks: table.picks.slice(0, -count), undone: remembered(table, table.ply) };
  }
  if (hasPersonResigned(table)) return takenBackTo(table, table.actions.length);
  const ply = plyBeforeLastMove(table, isStepped);
  if (ply === null) return table;
  return { ...takenBackTo(table, ply), picks: (ply === table.actions.length - 1 && table.halfway) || [] };
}

export function takenBackTo(table, ply) {
  return { ...continuedAt(table, ply), undone: remembered(table, ply), paused: !seatsOfPeople(table).length };
}

export function redone(table) {
  if (!table.undone.length) return table;
  const { ply, actions, turns, ...rest } = table.undone.at(-1);
  const earlier = continuedAt(table, ply, ...actions);
  return { ...earlier, ...rest, turns: [...earlier.turns, ...turns], undone: table.undone.slice(0, -1) };
}

function isHalfMade(table) {
  return isAtEnd(table) && table.picks.length > 0;
}

function hasPersonResigned({ result, players }) {
  return result?.ending === "resigned" && players[result.quitter] === null;
}

function remembered({ undone, actions, turns, picks, halfway, result }, ply) {
  const later = { actions: actions.slice(ply), turns: turns.filter((turn) => turn.end >= ply) };
  return [...undone, { ply, ...later, picks, halfway, result }];
}

// Before a person's last action, or between bots before the last turn. Null if there is none.
// Two actions that play a double are one move to a player, once both are made.
function plyBeforeLastMove(table, isStepped) {
  const { turns, opened } = table;
  const people = seatsOfPeople(table);
  const index = turns.findLastIndex((turn) => (people.length ? people.includes(turn.player) : turn.player !== null));
  if (index < 0) return null;
  const isWhole = !people.length || (isStepped && index < turns.length - 1);
  const ply = isWhole ? (turns[index - 1]?.end ?? opened.set_up) : turns[index].end - 1;
  return ply >= opened.opening ? ply : null;
}
