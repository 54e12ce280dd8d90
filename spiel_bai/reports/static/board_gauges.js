// Values and their intervals, on a scale from 0 to 1.

import { clamp } from "./board_layout.js";
import { group, lettering, path, rectangle } from "./board_shapes.js";

export const BADGE = { x: 0, y: 0, width: 1, height: 0.68 };

export function badge(estimate, kind) {
  const text = textOf(estimate);
  return group(
    `badge ${kind}`,
    rectangle("plate", BADGE, 0.14),
    lettering("value", text, Math.min(0.35, 1.45 / text.length), { x: 0, y: -0.11 }),
    gauges("", [{ estimate, x: 0, y: 0.18, width: 0.82, height: 0.12 }]),
  );
}

// Each bar is a track, the interval on it, and a tick at the value. Three paths hold them all, so
// that hundreds are quick to repaint.
export function gauges(className, bars) {
  const layer = (name, trace) => {
    return path(name, bars.map((bar) => trace(bar, extentOf(bar.estimate))).join(""));
  };
  return group(
    `gauges ${className}`,
    layer("track", (bar) => stretch(bar, 0, 1)),
    layer("interval", (bar, { lower, upper }) => stretch(bar, lower, upper)),
    layer("tick", (bar, { value }) => stretch(bar, value - 0.018, value + 0.018, 1.5)),
  );
}

// Where a game has points of its own, the estimate brings its text.
export const textOf = ({ value, points }) => points ?? value.toFixed(2);

// A bound that is missing or infinite is the end of the scale.
export function extentOf({ value, lower, upper }) {
  const onScale = (number) => clamp(number, 0, 1);
  return { value: onScale(value), lower: onScale(lower ?? 0), upper: onScale(upper ?? 1) };
}

function stretch({ x, y, width, height }, from, to, swell = 1) {
  const [left, right] = [from, to].map((share) => x + (share - 0.5) * width);
  return `M${left} ${y - (swell * height) / 2}H${right}v${swell * height}H${left}z`;
}
