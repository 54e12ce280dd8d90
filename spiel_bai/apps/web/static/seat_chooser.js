// The new-game dialog's rows, one for each seat: a person, or a bot and its level.

import { html } from "./dom.js";
import { counted } from "./figures.js";
import { BY_SETTINGS } from "./settings.js";
import { seatsFromFirst } from "./table.js";

const USUAL_LEVEL = 4;
const PERSON = "";

export function usualBot(menu) {
  return menu.own_bots.length ? { bot: menu.own_bots[0] } : { bot: "bai", level: USUAL_LEVEL };
}

// The rows begin with the seat that moves first, so a choice means the same in another game.
export class SeatChooser {
  #element;
  #menu;
  #rows = []; // Those that a smaller game hides keep their choices.

  constructor(element, menu) {
    [this.#element, this.#menu] = [element, menu];
  }

  takeFrom(table) {
    const level = table.players.find((player) => Number.isInteger(player?.level))?.level;
    this.#rows = seatsFromFirst(table).map((seat, place) => new Row(this.#menu, place, table.players[seat], level));
    this.#element.replaceChildren(...this.#rows.map((row) => row.element));
    this.fit(table);
  }

  // Shows a row for each of this table's seats. A further seat gets the last bot that was chosen.
  fit(table) {
    const seats = seatsFromFirst(table);
    while (this.#rows.length < seats.length) {
      const bot = this.#rows.map((row) => row.player).findLast(Boolean) ?? usualBot(this.#menu);
      this.#rows.push(new Row(this.#menu, this.#rows.length, bot));
      this.#element.append(this.#rows.at(-1).element);
    }
    this.#rows.forEach((row, place) => {
      row.element.hidden = place >= seats.length;
      row.name(seats.length > 1 ? table.sides?.[seats[place]] : "");
    });
  }

  // By seat.
  players(table) {
    const seats = seatsFromFirst(table);
    return table.names.map((_, seat) => this.#rows[seats.indexOf(seat)].player);
  }
}

class Row {
  element;
  #menu;
  #given; // It may have settings that no field shows, so it stands until the user chooses another.
  #label = html("span");
  #who;
  #level;

  constructor(menu, place, player, level = USUAL_LEVEL) {
    [this.#menu, this.#given] = [menu, player];
    const bots = [...menu.own_bots, ...menu.bots].map((name) => new Option(name, name));
    const levels = Object.entries(menu.levels).map(([n, most]) => new Option(`${n}: ${counted(most, "sample")}`, n));
    this.#who = html("select", { name: `player${place}` }, new Option("a person", PERSON), bots);
    this.#level = html("select", { name: `level${place}` }, levels, new Option("as the Search panel is set", BY_SETTINGS));
    this.#who.value = player?.bot ?? PERSON;
    this.#level.value = player?.settings ? BY_SETTINGS : (player?.level ?? level);
    const onchange = () => {
      this.#given = null;
      this.#offerLevels();
    };
    const fields = [html("label", {}, this.#label, this.#who), html("label", {}, "Level", this.#level)];
    this.element = html("div", { class: "fields", onchange }, fields);
    this.#offerLevels();
  }

  name(side) {
    this.#label.textContent = `Who plays ${side ?? ""}`.trim();
  }

  get player() {
    if (this.#given) return { ...this.#given, spec: null };
    const bot = this.#who.value;
    if (bot === PERSON) return null;
    return this.#level.disabled ? { bot } : { bot, level: Number(this.#level.value) || BY_SETTINGS };
  }

  #offerLevels() {
    const [bot, level] = [this.#who.value, this.#level];
    level.parentElement.hidden = bot === PERSON;
    level.disabled = [PERSON, "random", ...this.#menu.own_bots].includes(bot);
    level.lastChild.disabled = !this.#menu.searching_bots.includes(bot);
    if (level.lastChild.disabled && level.lastChild.selected) level.value = USUAL_LEVEL;
  }
}
