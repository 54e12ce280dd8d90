// Joins the page's parts, and opens what the command line named.

import { get, post } from "./api.js";
import { byId } from "./dom.js";
import { namedFile, offerOthers, openFile, save, upload } from "./files.js";
import { Game } from "./game.js";
import { dismissNotice, tell, tellFailure } from "./notice.js";
import { RunView } from "./run.js";
import { usualBot } from "./seat_chooser.js";
import { keepSettingsIn } from "./settings.js";
import { Setup } from "./setup.js";
import { EarlierGames, TabStorage } from "./storage.js";
import { nameOfBot, tableOf } from "./table.js";

const USUAL_GAME = "connect_four";

const menu = await get("menu").catch((error) => {
  tellFailure(error);
  throw error;
});
const storage = new TabStorage(menu.command);
const earlier = new EarlierGames(storage);
const game = new Game(menu, { onChange: keep, onBranch: (table) => earlier.add(table) });
const run = new RunView(menu.run, (id) => get(`run/${id}?run=${menu.run}`).then(replay, tellFailure));
const setup = new Setup(menu, { onStart: start, onReseat: reseat });

function keep(table) {
  if (!storage.put("table", table)) tell("This browser does not let the page keep its game. Save it before you reload.");
  byId("save").disabled = false;
  showView();
}

function replace(table, goesLast = false) {
  if (menu.run) location.hash = "#game";
  game.open(tableOf(table), (present) => earlier.add(present, goesLast));
}

function start(table, goesLast) {
  dismissNotice();
  replace(table, goesLast);
}

function reseat(players) {
  game.change((table) => ({ ...table, players, paused: false }));
}

function replay(table) {
  start({ ...table, ply: 0, run: menu.run });
}

// A saved game has its bots, which wait for a word if no person plays. A record opens with none.
function openSeated(table) {
  const players = table.bots.map((bot) => bot && { ...(bot.choice ?? usualBot(menu)), spec: bot.spec });
  const missing = table.bots.find((bot) => bot && !bot.choice);
  const substitute = nameOfBot(usualBot(menu));
  if (missing) tell(`This game was saved against ${missing.spec}. ${substitute} takes its place, unless you give it to --bot.`);
  replace({ ...table, players, paused: players.every(Boolean) });
}

function titleOf({ title, opened }) {
  const [, name, parameters] = title.match(/^([^(]*)(.*)$/s);
  const known = menu.games.find((each) => each.name === name)?.title;
  const from = opened.run_game ? ` · game ${opened.run_game.id} of ${opened.run_game.run}` : "";
  return (known ? `${known} ${parameters}`.trim() : title) + from;
}

function showView() {
  const isRun = Boolean(menu.run) && (location.hash !== "#game" || !game.table);
  const title = isRun ? "Tournament" : game.table ? titleOf(game.table) : (menu.file ?? "Starting…");
  byId("title").textContent = title;
  document.title = `${title} · spiel_bai`;
  byId("game").hidden = isRun || !game.table;
  byId("to-run").hidden = isRun || !menu.run;
  byId("to-game").hidden = !isRun || !game.table;
  byId("earlier").hidden = earlier.isEmpty;
  if (byId("run").hidden === isRun) isRun ? run.watch() : run.leave();
  byId("run").hidden = !isRun;
}

function switchTheme() {
  const isDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const present = document.documentElement.dataset.theme ?? (isDark ? "dark" : "light");
  storage.put("theme", (document.documentElement.dataset.theme = present === "dark" ? "light" : "dark"));
}

// Another run may have had this folder since the tab kept one of its games.
function keptTable() {
  const table = storage.get("table");
  return table && (table.isPlayed || !table.run || table.run === menu.run) ? table : null;
}

async function openFirstTable() {
  const kept = keptTable();
  if (kept) game.open(kept);
  if (menu.file) {
    const file = namedFile(menu.file);
    if (!kept) return openFile(file, openSeated);
    return offerOthers(file, { ...(await file.read()).games, number: null }, openSeated);
  }
  if (kept || menu.run) return;
  const { caveat, ...table } = await (menu.has_start ? get("start") : post("new", { game: USUAL_GAME }));
  if (caveat) tell(caveat);
  if (table.actions.length || table.bots.some(Boolean)) return openSeated(table);
  replace(againstBots(table));
  if (!menu.has_start) setup.open(againstBots(table), true);
}

function againstBots(table) {
  return { ...table, players: table.names.map((_, seat) => (seat === table.first ? null : usualBot(menu))) };
}

// Beside a tournament there may be no game yet.
async function chooseGame() {
  setup.open(game.table ?? againstBots(await post("new", { game: USUAL_GAME })), !game.table);
}

addEventListener("hashchange", showView);
byId("theme").onclick = switchTheme;
byId("new").onclick = () => chooseGame().catch(tellFailure);
byId("save").onclick = () => game.settled().then(save).catch(tellFailure);
byId("earlier").onclick = () => earlier.isEmpty || start(earlier.take(), true);
byId("open").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  const [file] = target.files;
  if (file) openFile(upload(file, game.table?.opened.game ?? USUAL_GAME), openSeated);
  target.value = "";
};
if (storage.get("theme")) document.documentElement.dataset.theme = storage.get("theme");
keepSettingsIn(storage);
showView();
openFirstTable().catch(tellFailure);
