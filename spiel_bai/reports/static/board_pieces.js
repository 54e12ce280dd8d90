// Pieces, each painted round the origin to fit one cell. Their forms are those of games/spec/style.py.

import { CHESSMEN } from "./board_chessmen.js";
import { canWrite } from "./board_fonts.js";
import { circle, group, hexagon, lettering, path, rectangle } from "./board_shapes.js";
import { svg } from "./dom.js";

const MOST_SEEDS = 48;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
// For each face of a die, the places of its pips on a grid of three by three.
const PIPS = [[], [4], [2, 6], [2, 4, 6], [0, 2, 6, 8], [0, 2, 4, 6, 8], [0, 2, 3, 5, 6, 8]];
// These are too slim to write on, so a seat's number is on a disc at their foot.
const SLIM_FORMS = ["peg", "pawn"];

const square = (side) => ({ x: 0, y: 0, width: side, height: side });
const solid = (shape) => [shape("shadow"), shape("body")];
const disc = () => solid((kind) => circle(kind, 0.44));

const FORMS = {
  stone: () => [...disc(), circle("ring", 0.29), path("gleam", "M-.33-.1A.345 .345 0 0 1-.1-.33")],
  stud: () => [...solid((kind) => circle(kind, 0.27)), circle("ring", 0.15)],
  crowned: () => [
    ...disc(),
    path("emblem", "M-.21 .17L-.27-.15L-.11-.02L0-.23L.11-.02L.27-.15L.21 .17z"),
  ],
  token: ({ text }) => [...disc(), circle("rim", 0.365), lettering("label", text, 0.48)],
  cube: ({ text }) => [
    ...solid((kind) => rectangle(kind, square(0.74), 0.13)),
    rectangle("ring", square(0.6), 0.08),
    lettering("label", text, 0.44),
  ],
  tile: ({ text, name }) => [
    ...solid((kind) => hexagon(kind, 0.92)),
    hexagon("ring", 0.82),
    lettering("label", text, 0.38, { x: 0, y: -0.08 }),
    lettering("label small", name, Math.min(0.19, 1.25 / name.length), { x: 0, y: 0.2 }),
  ],
  peg: () => [
    ...solid((kind) =>
      path(kind, "M-.27 .3Q-.1 .05-.09-.1A.17 .17 0 1 1 .09-.1Q.1 .05 .27 .3Q0 .42-.27 .3z"),
    ),
    path("ring", "M-.16 .15Q0 .22 .16 .15"),
  ],
  cross: () => [path("pen", "M-.24-.24L.24 .24M.24-.24L-.24 .24")],
  nought: () => [circle("pen", 0.26)],
  wall: () => solid((kind) => rectangle(kind, { ...square(0.9), height: 0.24 }, 0.06)),
  match: () => [
    path("stick", "M0-.3V.42"),
    svg("ellipse", { class: "head", cy: -0.32, rx: 0.075, ry: 0.11 }),
  ],
  flame: () => [
    rectangle("ash", square(0.86), 0.12),
    path(
      "fire",
      "M.02-.32C.06-.14 .22-.08 .22 .09A.22 .22 0 0 1-.22 .09Q-.22-.03-.13-.11Q-.12-.02-.06 0Q-.1-.18 .02-.32z",
    ),
  ],
  number: ({ mark }) => [lettering("amount", mark, 0.6)],
  block,
  wedge,
  die,
  seeds,
};

export function figureOf(piece, style) {
  return style.figures[piece.mark] ?? { form: style.form, name: "", label: "", symbol: "" };
}

// `isFar` says that the piece's owner sits at the top.
export function pieceShape(piece, style, isFar = false) {
  const figure = figureOf(piece, style);
  const isSymbol = Boolean(figure.symbol) && canWrite(figure.symbol);
  const text = isSymbol ? figure.symbol : figure.label;
  const parts = (FORMS[figure.form] ?? chessman)({ ...piece, ...figure, text, isSymbol, isFar });
  return group(`piece ${figure.form} ${style.colours[piece.owner] ?? "grey"}`, parts, seatNumber(piece, figure, style));
}

// Colour alone cannot tell more than two sides apart.
function seatNumber({ owner }, { form }, { colours }) {
  if (colours.length <= 2 || owner === null) return null;
  const foot = { x: 0, y: 0.2 };
  if (SLIM_FORMS.includes(form)) return [circle("body", 0.23, foot), lettering("label seat", String(owner), 0.38, foot)];
  return form === "stone" && lettering("label seat", String(owner), 0.46);
}

export function dieShape(face) {
  return group("piece die", die({ label: String(face) }));
}

// What a screen reader says, as in "White knight" or "4 seeds".
export function pieceWords(piece, board) {
  const { form, name, label } = figureOf(piece, board.style);
  if (form === "seeds") return `${piece.number} ${piece.number === 1 ? "seed" : "seeds"}`;
  if (form === "number") return piece.mark;
  if (form === "die") return `die showing ${label}`;
  const words = [board.sides[piece.owner]?.name, name || form, label.match(/\d+/)?.[0]];
  return [...words, piece.number > 1 && `× ${piece.number}`].filter(Boolean).join(" ");
}

function chessman({ form, text }) {
  const { parts, details } = CHESSMEN[form];
  const outlines = [...parts.map((d) => path("body", d)), path("details", details)];
  return [
    svg("g", { class: "chessman", transform: "translate(-.5 -.49) scale(.01)" }, outlines),
    text && lettering("aside", text, 0.36, { x: 0.36, y: -0.36 }),
  ];
}

// Letters stay upright, but characters are read from their owner's side.
function wedge({ text, isSymbol, isFar, label }) {
  const turned = (...parts) => svg("g", { transform: isFar && "rotate(180)" }, ...parts);
  const size = text.length > 1 ? 0.38 : 0.5;
  const kind = label.startsWith("+") ? "label promoted" : "label";
  const writing = lettering(kind, text, size, { x: 0, y: isFar && !isSymbol ? -0.05 : 0.05 });
  const body = path("body", "M0-.44L.29-.31L.38 .42H-.38L-.29-.31z");
  return isSymbol ? [turned(body, writing)] : [turned(body), writing];
}

// Longer numbers are set smaller, so that each fits.
function block({ label, paint: [fill, ink] }) {
  const writing = lettering("label", label, Math.min(0.46, 1.16 / label.length));
  return [svg("g", { style: { "--body": fill, "--edge": "#0003", "--mark": ink } }, rectangle("body", square(0.91), 0.09), writing)];
}

function die({ label }) {
  const pip = (index) =>
    circle("pip", 0.075, { x: ((index % 3) - 1) * 0.21, y: (Math.floor(index / 3) - 1) * 0.21 });
  const face = PIPS[Number(label)]?.map(pip) ?? [lettering("label", label, 0.46)];
  return [...solid((kind) => rectangle(kind, square(0.82), 0.16)), ...face];
}

// The seeds lie in a spiral, which tightens as the pit fills.
function seeds({ number }) {
  const spread = Math.min(0.115, 0.31 / Math.sqrt(Math.min(number, MOST_SEEDS)));
  const seed = (_, index) => {
    const [radius, angle] = [spread * Math.sqrt(index + 0.4), index * GOLDEN_ANGLE];
    const place = { x: radius * Math.cos(angle), y: 1.15 * radius * Math.sin(angle) };
    return circle(`seed shade-${index % 3}`, 0.095, place);
  };
  return Array.from({ length: Math.min(number, MOST_SEEDS) }, seed);
}
