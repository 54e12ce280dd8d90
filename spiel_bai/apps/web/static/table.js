// A table is all that a tab knows of its game. It is plain data, and is never changed in place.
//
//   opened           the record as it was opened, in the form of a saved game. Save starts from it
//   actions, turns   the game as it stands, and its move list
//   ply              how many of the actions lead to the position that is shown
//   picks            the cells of a half-made move
//   halfway          those of the last action's first step, where Undo takes back a step at a time
//   undone           what Redo would put back, the latest last
//   dice             the seed of its rolls
//   players          by seat: null for a person, or {bot, level}, perhaps with `settings` and a saved `spec`
//   first            the seat that moves first
//   paused           whether the bots must wait
//   title, names     the game's string and its players, as its record has them
//   sides            what the game calls its seats
//   result           as its record gives it, or a resignation
//   isPlayed         whether a person has made moves that no file holds
//   run              the stamp of the tournament that it is from

// Makes a table of the server's answer.
export function tableOf(sent) {
  const [dice] = crypto.getRandomValues(new Uint32Array(1));
  const players = sent.names.map(() => null);
  return { ply: sent.actions.length, picks: [], undone: [], dice, players, paused: false, ...sent };
}

export function recordOf({ opened: { game, fen, opening, set_up, handicap }, actions }, ply = actions.length) {
  return { game, fen, opening, set_up, handicap, actions: actions.slice(0, ply) };
}

export function isAtEnd(table) {
  return table.ply === table.actions.length;
}

export function seatsOfPeople(table) {
  return [...table.players.keys()].filter((seat) => table.players[seat] === null);
}

// All the seats, beginning with the one that moves first.
export function seatsFromFirst({ names, first }) {
  return names.map((_, place) => (first + place) % names.length);
}

export function nameOfBot({ bot, level }) {
  return Number.isInteger(level) ? `${bot}, level ${level}` : bot;
}

export function namesOf(table) {
  const person = seatsOfPeople(table).length === 1 ? "You" : "";
  return table.players.map((player, seat) => {
    const [name, sitter] = [table.names[seat], player ? nameOfBot(player) : person];
    return name && sitter ? `${name} (${sitter})` : name || sitter;
  });
}

// With the server's further actions and turns. Those that the record has too get its comments.
export function extended(table, { actions, turns }) {
  const { opened } = table;
  const isRecorded = ({ end }) => actions.slice(0, end).every((action, ply) => action === opened.actions[ply]);
  const commented = turns.map((turn) => (isRecorded(turn) ? { ...turn, comment: opened.comments[turn.end] } : turn));
  return { ...table, actions, ply: actions.length, turns: [...table.turns, ...commented] };
}

// The game goes on from `ply`. The turn that ends there is dropped, since it may yet grow, and the
// server lists it again.
export function continuedAt(table, ply, ...actions) {
  return {
    ...table,
    actions: [...table.actions.slice(0, ply), ...actions],
    turns: table.turns.filter((turn) => turn.end < ply),
    ply: ply + actions.length,
    picks: [],
    halfway: null,
    undone: [],
    result: null,
  };
}
