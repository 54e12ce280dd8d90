// The game on the board: whose move it is, and what each button does.

import { post, sleep } from "./api.js";
import { BoardView } from "./board.js";
import { offer } from "./choice.js";
import { showButtons, showStatus, whyNoSearch } from "./controls.js";
import { byId, rescueFocus } from "./dom.js";
import { MoveList } from "./moves.js";
import { dismissFailure, tellFailure } from "./notice.js";
import { SearchPanel } from "./search_panel.js";
import { fitEpsilon, sent } from "./settings.js";
import { continuedAt, extended, isAtEnd, nameOfBot, namesOf, recordOf, seatsFromFirst, seatsOfPeople } from "./table.js";
import { redone, takenBackTo, undone } from "./undo.js";

const HINT = { bot: "bai", samples: 100_000, seconds: 1 };
const LEAST_MOVE_MILLISECONDS = 400; // So that the eye can follow a quick bot.
const PACE = { search: 80, other: 25 };

export class Game {
  table = null;
  #view = null;
  #edits = []; // Functions from a table to the next, which wait for the server's last answer.
  #awaited = null; // The table that the server has been asked about.
  #activity = null;
  #doing = null; // "loading", "thinking", "searching" or null.
  #hint = null;
  #onChange;
  #board = new BoardView(byId("board"), {
    onMove: (action, picks) => this.#play(action, picks),
    onPick: (picks) => this.#notePicks(picks),
  });
  #moves = new MoveList(byId("moves"), { onSelect: (plyFrom) => this.#showPly(plyFrom) });
  #panel;

  // `onBranch` is given a table whose later moves are about to be dropped.
  constructor(menu, { onChange, onBranch }) {
    this.#onChange = onChange;
    this.#panel = new SearchPanel(menu, this.#board, {
      onSearch: (settings) => this.#ifIdle((signal) => this.#analyse(settings, signal)),
      onGoBack: (ply) => this.#showPly(() => ply),
      onPhase: () => this.#renderControls(),
    });
    byId("undo").onclick = () => this.change((table) => undone(table, this.#isStepped()));
    byId("redo").onclick = () => this.change(redone);
    byId("branch").onclick = () =>
      this.change((table) => {
        onBranch(table);
        return takenBackTo(table, table.ply);
      });
    byId("pause").onclick = () => this.change((table) => ({ ...table, paused: !table.paused }));
    byId("take-over").onclick = () => this.#offerSeats();
    byId("resign").onclick = () => this.#doing === "loading" || this.change((table) => ({ ...table, resigns: true }));
    byId("hint").onclick = () => this.#ifIdle((signal) => this.#giveHint(signal));
  }

  // `onReplace` is given the table that was on the board.
  open(table, onReplace = () => {}) {
    this.change((present) => {
      if (present) onReplace(present);
      this.#panel.forget();
      fitEpsilon(table.names.length);
      return table;
    });
    const player = table.players.find((each) => each !== null);
    if (player) post("warm_up", { ...recordOf(table, 0), player: sent(player) }).catch(() => {});
  }

  // Edits are made in the order that they were asked for. One interrupts a search, but never another edit.
  change(edit) {
    this.#edits.push(edit);
    if (this.#doing !== "loading") this.#do((signal) => this.#playOn(signal));
  }

  // The table once the server has answered all that is on its way.
  async settled() {
    while (this.#doing === "loading") await new Promise((resolve) => setTimeout(resolve, 20));
    return this.table;
  }

  #showPly(plyFrom) {
    this.change((table) => ({ ...table, ply: Math.max(plyFrom(table), table.opened.set_up) }));
  }

  // `picks` begin the turn's next action.
  #play(action, picks) {
    if (this.#doing === "loading") return;
    dismissFailure();
    const { cells } = this.#view.frame.moves.find((move) => move.action === action);
    const halfway = this.#isStepped() ? cells.slice(0, -2) : null;
    this.change((table) => ({ ...continuedAt(table, table.ply, action), picks, halfway, paused: false, isPlayed: true }));
  }

  #notePicks(picks) {
    if (this.#doing === "loading") return;
    this.table = { ...this.table, picks };
    this.#onChange(this.table);
    this.#renderControls();
  }

  #offerSeats() {
    const { table } = this;
    const take = (seat) => this.change((now) => ({ ...now, players: now.players.with(seat, null), paused: false }));
    const option = (seat) => [`${this.#view.frame.sides[seat]}, from ${nameOfBot(table.players[seat])}`, () => take(seat)];
    this.change((now) => ({ ...now, paused: true }));
    offer("Take over", seatsFromFirst(table).filter((seat) => table.players[seat]).map(option));
  }

  async #playOn(signal) {
    while (this.#edits.length) {
      await this.#load(this.#edited());
      if (this.#edits.length || !this.#isBotsTurn() || this.table.paused) continue;
      const table = await this.#botMove(signal);
      signal.throwIfAborted();
      this.#edits.push(() => table);
    }
  }

  // Earlier positions that are only stepped over need not be fetched.
  #edited() {
    let table = this.table;
    do table = this.#edits.shift()(table);
    while (this.#edits.length && !isAtEnd(table));
    return table;
  }

  // The page does one thing at a time.
  async #do(work) {
    this.#activity?.abort();
    const { signal } = (this.#activity = new AbortController());
    this.#hint = null;
    try {
      await work(signal);
    } catch (error) {
      tellFailure(error);
      if (signal.aborted) return;
      this.#edits = [];
      if (this.#isBotsTurn()) this.table = { ...this.table, paused: true };
    }
    if (!signal.aborted) this.#setDoing(null);
  }

  #ifIdle(work) {
    if (this.#doing === null) this.#do(work);
  }

  // The new table replaces the old one only once the server has accepted it.
  // An edit that sets `resigns` has the player to move give up.
  async #load({ resigns, ...table }) {
    this.#awaited = table;
    this.#setDoing("loading");
    const since = isAtEnd(table) && !table.result ? (table.turns.at(-1)?.end ?? 0) : null;
    const view = await post("view", { ...recordOf(table, table.ply), since, dice: table.dice, resigns });
    if (resigns) table = { ...table, picks: [], undone: [], result: view.result };
    this.table = since === null ? table : extended(table, view);
    const result = isAtEnd(this.table) ? (table.result ?? view.result) : null;
    const frame = result ? { ...view.frame, mover: null, moves: [] } : view.frame;
    this.#view = { result, isOver: Boolean(view.result) && !resigns, frame };
    this.#render();
    this.#onChange(this.table);
  }

  #isBotsTurn() {
    return Boolean(this.#view && isAtEnd(this.table) && this.table.players[this.#view.frame.mover]);
  }

  #isStepped() {
    return this.#view.frame.board?.style.gesture === "steps";
  }

  // Returns the table after the bot's move. A search that is stopped plays the best move so far, if it has one.
  async #botMove(signal) {
    this.#setDoing("thinking");
    const { table } = this;
    const { mover, sides } = this.#view.frame;
    const player = { ...table.players[mover], spec: null }; // It may be standing in for a saved game's bot.
    const wanted = { title: nameOfBot(player), request: { player: sent(player) }, pace: PACE.other };
    const [[search]] = await Promise.all([
      this.#panel.run(recordOf(table), sides[mover], [wanted], signal),
      sleep(LEAST_MOVE_MILLISECONDS, signal),
    ]);
    if (search.resignation) return { ...table, resigns: true };
    if (search.action === null) return { ...table, paused: true };
    return { ...continuedAt(table, table.ply, search.action), players: table.players.with(mover, player) };
  }

  #analyse(settingsOfEach, signal, isAside = false) {
    this.#notePicks([]); // A half-made move would hide the values of the others.
    this.#render();
    this.#setDoing("searching");
    const pace = isAside ? 0 : settingsOfEach.length > 1 ? PACE.other : PACE.search;
    const searches = settingsOfEach.map((settings) => ({ title: settings.bot, request: { settings }, pace }));
    const { mover, sides } = this.#view.frame;
    return this.#panel.run(recordOf(this.table, this.table.ply), sides[mover], searches, signal, isAside);
  }

  async #giveHint(signal) {
    this.#hint = "searching…";
    try {
      const [{ action }] = await this.#analyse([HINT], signal, true);
      this.#hint = this.#view.frame.moves.find((move) => move.action === action)?.name;
      this.#board.highlight(action);
    } catch (error) {
      this.#hint = null;
      throw error;
    }
  }

  #setDoing(doing) {
    this.#doing = doing;
    byId("game").ariaBusy = doing !== null;
    this.#renderControls();
  }

  #render() {
    const { table } = this;
    const { frame } = this.#view;
    const people = seatsOfPeople(table);
    const playable = isAtEnd(table) && people.includes(frame.mover);
    const seat = people.length === 1 ? people[0] : null;
    this.#board.show(frame, { seat, playable, names: namesOf(table), picks: playable ? table.picks : [] });
    byId("game").classList.toggle("many-seats", table.players.length > 2);
    const { set_up, comments } = table.opened;
    this.#moves.show(table.turns, table.ply, frame.sides, { ply: set_up, comment: comments[set_up] }, frame.mover);
    this.#panel.showPosition(table.actions, table.ply);
  }

  #renderControls() {
    if (!this.#view) return;
    const canSearch = this.#view.frame.mover !== null && !["thinking", "searching"].includes(this.#doing);
    showStatus(this.table, this.#view, { isCompiling: this.#panel.phase === "compiling", hint: this.#hint });
    showButtons(this.table, this.#view, { canSearch, awaited: this.#doing === "loading" ? this.#awaited : this.table });
    this.#panel.allowSearch(canSearch, whyNoSearch(this.#view));
    rescueFocus(byId("status"));
  }
}
