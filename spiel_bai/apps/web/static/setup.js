// The dialog that chooses the game, its board, and the players.

import { post } from "./api.js";
import { html } from "./dom.js";
import { counted } from "./figures.js";
import { BY_SETTINGS } from "./settings.js";
import { seatsOfPeople } from "./table.js";

const USUAL_LEVEL = 4;
const SIDES_OF_BOTS = { first: [1], second: [0], both: [], neither: [0, 1] }; // By your seat. 0 moves first.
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
  winscore: "Points to win",
};

export function usualBot(menu) {
  return menu.own_bots.length ? { bot: menu.own_bots[0] } : { bot: "bai", level: USUAL_LEVEL };
}

export class Setup {
  #menu;
  #table = null;
  #areBotsChosen = false; // Until they are, each side is offered the bot that it has.
  #dialog = document.getElementById("setup");
  #fields = this.#dialog.querySelector("form").elements;
  #sizes = document.getElementById("sizes");
  #error = document.getElementById("setup-error");

  // `onStart` is given a new table, and `onReseat` only new players, by seat.
  constructor(menu, { onStart, onReseat }) {
    this.#menu = menu;
    this.#addOptions();
    const { game, seat, bot0, bot1, level0, level1, cancel, reseat } = this.#fields;
    game.onchange = () => this.#showSizes();
    seat.onchange = () => this.#showPlayers();
    bot0.onchange = bot1.onchange = level0.onchange = level1.onchange = () => {
      this.#areBotsChosen = true;
      this.#showPlayers();
    };
    cancel.onclick = () => this.#dialog.close();
    reseat.onclick = () => {
      this.#dialog.close();
      onReseat(this.#players(this.#table.first));
    };
    this.#dialog.onsubmit = (event) => {
      event.preventDefault();
      this.#start(onStart);
    };
  }

  // The dialog opens with the choices of the table that is on the board, if there is one.
  open(table) {
    [this.#table, this.#areBotsChosen] = [table, false];
    const gameString = table?.opened.game;
    this.#error.hidden = true;
    this.#fields.reseat.hidden = !table;
    const [name] = (gameString ?? "connect_four").split("(");
    const isListed = this.#menu.games.some((game) => game.name === name);
    this.#fields.game.value = isListed && !this.#ownGames().includes(gameString) ? name : gameString;
    this.#showSizes(gameString);
    if (table) this.#takeSeat(table);
    this.#showPlayers();
    this.#dialog.showModal();
  }

  async #start(onStart) {
    this.#fields.start.disabled = true;
    try {
      const table = await post("new", { game: this.#gameString() });
      this.#dialog.close();
      onStart({ ...table, players: this.#players(table.first) });
    } catch (error) {
      this.#error.textContent = error.message;
      this.#error.hidden = false;
    }
    this.#fields.start.disabled = false;
  }

  #ownGames() {
    return this.#menu.own_games.filter((own) => !this.#menu.games.some((game) => game.name === own));
  }

  #addOptions() {
    const { games, bots, own_bots, levels } = this.#menu;
    this.#fields.game.append(
      ...this.#ownGames().map((game) => new Option(game, game)),
      ...games.map((game) => new Option(game.title, game.name)),
    );
    for (const index of [0, 1]) {
      const [bot, level] = this.#botFields(index);
      bot.append(...[...own_bots, ...bots].map((name) => new Option(name, name)));
      level.append(...Object.entries(levels).map(([n, most]) => new Option(`${n}: ${counted(most, "sample")}`, n)));
      level.append(new Option("as the Search panel is set", BY_SETTINGS));
      level.value = USUAL_LEVEL;
    }
    this.#fields.bot1.value = "mcts";
  }

  #botFields(index) {
    return [this.#fields[`bot${index}`], this.#fields[`level${index}`]];
  }

  #showSizes(gameString = "") {
    const given = Object.fromEntries([...gameString.matchAll(/(\w+)=(\d+)/g)].map((match) => match.slice(1)));
    const sizes = this.#menu.games.find((game) => game.name === this.#fields.game.value)?.sizes ?? [];
    const field = ({ name, default: usual, ...limits }) => {
      const value = given[name] ?? usual;
      const input = html("input", { type: "number", required: true, name, value, "data-usual": usual, ...limits });
      return html("label", {}, SIZE_LABELS[name] ?? name, input);
    };
    this.#sizes.replaceChildren(...sizes.map(field));
  }

  #gameString() {
    const changed = [...this.#sizes.querySelectorAll("input")].filter((input) => input.value !== input.dataset.usual);
    const parameters = changed.map((input) => `${input.name}=${input.value}`).join(",");
    return this.#fields.game.value + (parameters ? `(${parameters})` : "");
  }

  #takeSeat(table) {
    const people = seatsOfPeople(table);
    this.#fields.seat.value = ["neither", people[0] === table.first ? "first" : "second", "both"][people.length];
  }

  // For each of the dialog's bots, the table's that it stands for, if the user has chosen no other.
  #keptBots() {
    if (!this.#table || this.#areBotsChosen) return [];
    const { players, first } = this.#table;
    const inTurn = [players[first], players[1 - first]];
    const sides = SIDES_OF_BOTS[this.#fields.seat.value];
    return sides.map((side) => inTurn[side] ?? (sides.length === 1 ? inTurn[1 - side] : null));
  }

  #showPlayers() {
    for (const index of [0, 1]) {
      const [bot, level] = this.#botFields(index);
      const kept = this.#keptBots()[index];
      if (kept) [bot.value, level.value] = [kept.bot, kept.settings ? BY_SETTINGS : (kept.level ?? USUAL_LEVEL)];
      bot.closest(".fields").hidden = index >= SIDES_OF_BOTS[this.#fields.seat.value].length;
      level.disabled = bot.value === "random" || this.#menu.own_bots.includes(bot.value);
      level.lastChild.disabled = !this.#menu.searching_bots.includes(bot.value);
      if (level.lastChild.disabled && level.lastChild.selected) level.value = USUAL_LEVEL;
    }
  }

  #players(first) {
    const [one, other] = [0, 1].map((index) => {
      const [bot, level] = this.#botFields(index);
      const kept = this.#keptBots()[index];
      if (kept) return { ...kept, spec: null };
      return level.disabled ? { bot: bot.value } : { bot: bot.value, level: Number(level.value) || BY_SETTINGS };
    });
    const inTurn = { first: [null, one], second: [one, null], both: [null, null], neither: [one, other] };
    return first === 0 ? inTurn[this.#fields.seat.value] : inTurn[this.#fields.seat.value].toReversed();
  }
}
