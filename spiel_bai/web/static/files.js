// Opens and saves records. The browser reads and writes the files, and the server sees only text.

import { post } from "./api.js";
import { html } from "./dom.js";
import { count } from "./figures.js";
import { dismissNotice, tell, tellFailure } from "./notice.js";
import { namesOf, recordOf } from "./table.js";

const FORMATS = { json: "Saved game, with its players", pgn: "PGN", sgf: "SGF" };

// A file that does not tell its game is read as one of `game`.
export async function openFile(file, game, onOpen, number = 1) {
  const query = new URLSearchParams({ number, game });
  try {
    const table = await post(`open?${query}`, file);
    dismissNotice();
    if (table.count > 1) offerOthers(file, table.count, number, (other) => openFile(file, game, onOpen, other));
    onOpen(table);
  } catch (error) {
    tellFailure(new Error(`${file.name} was not opened. ${error.message}`));
  }
}

function offerOthers(file, games, number, open) {
  const field = html("input", { type: "number", min: 1, max: games, value: number, required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    open(field.value);
  };
  const label = html("label", {}, `${file.name} holds ${count(games)} games. This is number `, field);
  tell(html("form", { onsubmit }, label, " ", html("button", {}, "Open that one")));
}

export async function save(table) {
  const names = namesOf(table).map((name, seat) => (table.names || table.players[seat] ? name : "?"));
  const texts = await post("save", { ...recordOf(table), players: table.players, names, ending: table.result });
  const stem = table.game.match(/^\w*/)[0] || "game";
  const download = (suffix) => {
    const href = URL.createObjectURL(new Blob([texts[suffix]]));
    html("a", { href, download: `${stem}.${suffix}` }).click();
  };
  const suffixes = Object.keys(texts);
  if (suffixes.length === 1) return download(suffixes[0]);
  const dialog = document.getElementById("formats");
  const buttons = suffixes.map((suffix) => html("button", { onclick: () => download(suffix) }, FORMATS[suffix]));
  dialog.querySelector(".buttons").replaceChildren(...buttons, html("button", {}, "Cancel"));
  dialog.showModal();
}
