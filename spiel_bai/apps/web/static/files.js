// Opens and saves records. The browser reads and writes the files, and the server sees only text.

import { get, post } from "./api.js";
import { offer } from "./choice.js";
import { html } from "./dom.js";
import { count } from "./figures.js";
import { dismissNotice, tell, tellFailure } from "./notice.js";
import { sent } from "./settings.js";
import { recordOf } from "./table.js";

const FORMATS = { json: "Saved game, with its players", pgn: "PGN", sgf: "SGF", mat: "Match file (.mat)", epd: "EPD" };
const chooser = document.getElementById("chooser");

// A file that does not tell its game is read as one of `game`.
export function upload(file, game) {
  return { name: file.name, read: (number = 1) => post(`open?${new URLSearchParams({ number, game })}`, file) };
}

// What the command line named.
export function namedFile(name) {
  return { name, read: (number) => get(number ? `start?number=${number}` : "start") };
}

export async function openFile(file, onOpen, number) {
  try {
    const { caveat, games, error, ...table } = await file.read(number);
    offerOthers(file, games, onOpen);
    if (error) throw new Error(error);
    caveat ? tell(caveat) : dismissNotice();
    onOpen(table);
  } catch (error) {
    tellFailure(new Error(`${file.name} was not opened. ${error.message}`));
  }
}

// The first games are listed. Any later one is opened by its number.
export function offerOthers(file, games, onOpen) {
  chooser.hidden = !(games?.count > 1);
  if (chooser.hidden) return;
  const { list, number, close } = chooser.elements;
  chooser.querySelector("span").textContent = `${file.name} holds ${count(games.count)} games`;
  list.replaceChildren(...games.headings.map((heading, index) => new Option(`${index + 1}. ${heading}`, index + 1)));
  list.value = number.value = games.number;
  number.max = games.count;
  number.parentElement.hidden = games.headings.length === games.count;
  list.onchange = () => openFile(file, onOpen, list.value);
  close.onclick = () => (chooser.hidden = true);
  chooser.onsubmit = (event) => {
    event.preventDefault();
    openFile(file, onOpen, number.value);
  };
}

export async function save(table) {
  const texts = await post("save", {
    opened: table.opened, // First, since the server lets a request that begins so be larger.
    ...recordOf(table),
    players: table.players.map(sent),
    resigned: table.result?.ending === "resigned" ? table.result.quitter : null,
  });
  const stem = table.opened.game.match(/^\w*/)[0] || "game";
  const download = (suffix) => {
    const href = URL.createObjectURL(new Blob([texts[suffix]]));
    html("a", { href, download: `${stem}.${suffix}` }).click();
  };
  const suffixes = Object.keys(texts);
  if (suffixes.length === 1) download(suffixes[0]);
  else offer("Save as", suffixes.map((suffix) => [FORMATS[suffix], () => download(suffix)]));
}
