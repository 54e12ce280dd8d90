// The line over the board, which says what the game is waiting for.

import { isAtEnd, nameOfBot, seatsOfPeople } from "./table.js";

export function statusOf(table, { frame, result }, { isCompiling, hint }) {
  const people = seatsOfPeople(table);
  const bot = table.players[frame.mover];
  if (isCompiling) return "Compiling the bot, for this first time only. It takes up to a minute.";
  if (hint) return `Hint: ${hint}`;
  if (result) return people.length === 1 && result.winner === people[0] ? "You win!" : result.text;
  if (!isAtEnd(table)) return earlierPosition(table);
  if (bot) return table.paused ? "Paused." : `${nameOfBot(bot)}${bot.level ? "," : ""} is thinking…`;
  return people.length === 1 ? "Your move." : `${frame.sides[frame.mover]} to move.`;
}

function earlierPosition(table) {
  const moves = table.turns.filter((turn) => turn.player !== null);
  const shown = moves.filter((turn) => turn.end <= table.ply).length;
  return shown ? `After move ${shown} of ${moves.length}.` : "Before the first move.";
}
