// The dialog that chooses the game, its board, and the players.

import { post } from "./api.js";
import { byId, html } from "./dom.js";
import { SeatChooser } from "./seat_chooser.js";

const SIZE_LABELS = {
  board_size: "Board size",
  size: "Board size",
  rows: "Rows",
  num_rows: "Rows",
  columns: "Columns",
  num_cols: "Columns",
  m: "Columns",
  n: "Rows",
  k: "In a row",
  connect: "In a row",
  x_in_row: "In a row",
  num_houses_per_player: "Houses a side",
  num_seeds_per_house: "Seeds a house",
  height: "Rows",
  width: "Columns",
  players: "Players",
  winscore: "Points to win",
};

export class Setup {
  #menu;
  #table = null;
  #seats;
  #asked = null; // The latest preview.
  #dialog = byId("setup");
  #fields = this.#dialog.querySelector("form").elements;
  #sizes = byId("sizes");
  #error = byId("setup-error");

  // `onStart` is given a new table, and `onReseat` only new players, by seat.
  constructor(menu, { onStart, onReseat }) {
    this.#menu = menu;
    this.#seats = new SeatChooser(byId("seats"), menu);
    const { game, cancel, reseat } = this.#fields;
    game.append(
      ...this.#ownGames().map((own) => new Option(own, own)),
      ...menu.games.map(({ title, name }) => new Option(title, name)),
    );
    game.onchange = () => {
      this.#showSizes();
      this.#preview();
    };
    this.#sizes.onchange = ({ target }) => target.name === "players" && this.#preview();
    cancel.onclick = () => this.#dialog.close();
    reseat.onclick = () => {
      this.#dialog.close();
      onReseat(this.#seats.players(this.#table));
    };
    this.#dialog.onsubmit = (event) => {
      event.preventDefault();
      this.#start(onStart);
    };
  }

  // The dialog opens with the choices of the table that is on the board, which may be only a backdrop.
  open(table, isBackdrop = false) {
    [this.#table, this.#asked] = [table, null];
    byId("seats").ariaBusy = false;
    const gameString = table.opened.game;
    this.#error.hidden = true;
    this.#fields.reseat.hidden = isBackdrop;
    const [name] = gameString.split("(");
    const isListed = this.#menu.games.some((game) => game.name === name);
    this.#fields.game.value = isListed && !this.#ownGames().includes(gameString) ? name : gameString;
    this.#showSizes(gameString);
    this.#seats.takeFrom(table);
    this.#fields.reseat.disabled = false;
    this.#dialog.showModal();
  }

  // Only the rules know a game's seats. If they refuse the game, Start says why.
  async #preview() {
    const asked = (this.#asked = post("new", { game: this.#gameString() }).catch(() => null));
    byId("seats").ariaBusy = true;
    const table = await asked;
    if (asked !== this.#asked) return;
    byId("seats").ariaBusy = false;
    if (!table) return;
    this.#seats.fit(table);
    this.#fields.reseat.disabled = table.names.length !== this.#table.names.length;
  }

  async #start(onStart) {
    this.#fields.start.disabled = true;
    try {
      const table = await post("new", { game: this.#gameString() });
      this.#dialog.close();
      this.#seats.fit(table);
      onStart({ ...table, players: this.#seats.players(table) });
    } catch (error) {
      this.#error.textContent = error.message;
      this.#error.hidden = false;
    }
    this.#fields.start.disabled = false;
  }

  #ownGames() {
    return this.#menu.own_games.filter((own) => !this.#menu.games.some((game) => game.name === own));
  }

  #showSizes(gameString = "") {
    const given = Object.fromEntries([...gameString.matchAll(/(\w+)=(\d+)/g)].map((match) => match.slice(1)));
    const sizes = this.#menu.games.find((game) => game.name === this.#fields.game.value)?.sizes ?? [];
    const field = ({ name, default: usual, of, ...limits }) => {
      const input = of
        ? html("select", {}, of.map((each) => new Option(each)))
        : html("input", { type: "number", required: true, ...limits });
      [input.name, input.value, input.dataset.usual] = [name, given[name] ?? usual, usual];
      input.value ||= usual;
      return html("label", {}, SIZE_LABELS[name] ?? name, input);
    };
    this.#sizes.replaceChildren(...sizes.map(field));
  }

  #gameString() {
    const changed = [...this.#sizes.querySelectorAll("[name]")].filter((input) => input.value !== input.dataset.usual);
    const parameters = changed.map((input) => `${input.name}=${input.value}`).join(",");
    return this.#fields.game.value + (parameters ? `(${parameters})` : "");
  }
}
