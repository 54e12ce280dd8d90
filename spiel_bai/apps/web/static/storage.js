// What a tab keeps. Each has its own sessionStorage, which outlasts a reload.

import { seatsOfPeople } from "./table.js";

const MOST_EARLIER_GAMES = 10;

export class TabStorage {
  // `command` tells this server's games from those that an earlier one left in the tab.
  constructor(command) {
    this.command = command;
  }

  get(name) {
    try {
      return JSON.parse(sessionStorage.getItem(`${name} ${this.command}`));
    } catch {
      return null;
    }
  }

  // Returns false if the browser has no room, or forbids it.
  put(name, value) {
    try {
      sessionStorage.setItem(`${name} ${this.command}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  }
}

// The games that others have replaced, so that a slip loses nothing.
export class EarlierGames {
  #storage;
  #tables;

  constructor(storage) {
    this.#storage = storage;
    this.#tables = storage.get("earlier") ?? [];
  }

  get isEmpty() {
    return !this.#tables.length;
  }

  // A game that a person played comes before those that were only watched, unless it `goesLast`.
  add(table, goesLast = false) {
    const isWatched = table.turns.length > 0 && !seatsOfPeople(table).length;
    if (table.isPlayed && !goesLast) this.#keep([table, ...this.#tables]);
    else if (table.isPlayed || isWatched) this.#keep([...this.#tables, table]);
  }

  take() {
    const [first, ...others] = this.#tables;
    this.#keep(others);
    return first;
  }

  // Those for which the storage has no room still last until a reload.
  #keep(tables) {
    this.#tables = tables.slice(0, MOST_EARLIER_GAMES);
    let count = this.#tables.length;
    while (!this.#storage.put("earlier", this.#tables.slice(0, count)) && count > 0) count--;
  }
}
