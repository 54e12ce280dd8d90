// The Search panel's settings. A bot in a seat can play by them too, in place of a level.

export const BY_SETTINGS = "settings";
export const form = document.getElementById("settings");

export function settings() {
  return Object.fromEntries(new FormData(form));
}

// A player as the server takes it.
export function sent(player) {
  return player?.level === BY_SETTINGS ? { settings: { ...settings(), bot: player.bot } } : player;
}

// A game of one player has a score, on whose range the usual epsilon is far too wide. The bot fits its own.
export function fitEpsilon(seats) {
  const { epsilon } = form.elements;
  const [usual, other] = seats === 1 ? ["", epsilon.defaultValue] : [epsilon.defaultValue, ""];
  if (epsilon.value === other) epsilon.value = usual;
}

export function keepSettingsIn(storage) {
  for (const [name, value] of Object.entries(storage.get("settings") ?? {})) form.elements[name].value = value;
  form.elements.bot.value ||= "lucb"; // Also if a kept bot is no longer offered.
  form.oninput = () => storage.put("settings", settings());
}
