// What the colours mean. Ramps run from dark to light, so they also read without their hues.

export const INK = "#22303c";
export const FIRE = 255; // in a picture of the air; lower values are shades of smoke
export const PAINT = {
  door: "#56b4e9",
  exit: "#009e73",
  lift: "#cc79a7",
  shut: "#111111",
  fire: "#e8590c",
};

const RAMP = ["#440154", "#3b528b", "#21918c", "#5ec962", "#e6d818"];
const DISTINCT = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
const OTHER = "#8d969e";

function banded(bounds, colours, unit) {
  const labels = [
    `under ${bounds[0]}`,
    ...bounds.slice(1).map((bound, at) => `${bounds[at]}–${bound}`),
    `over ${bounds.at(-1)} ${unit}`,
  ];
  return {
    of: (value) => colours[bounds.filter((bound) => value >= bound).length],
    key: labels.map((label, at) => [colours[at], label]),
  };
}

function bySpeed() {
  const scale = banded([0.1, 0.4, 0.8, 1.2], RAMP, "m/s");
  return { of: (walker) => scale.of(walker.speed), key: scale.key };
}

function byWaiting(run) {
  const longest = run.people.waiting.reduce((most, each) => Math.max(most, each), 0);
  const step = [1, 2, 5, 10, 20, 30, 60, 120, 300, 600].find((each) => 6 * each >= longest) ?? 1200;
  const scale = banded([1, 2, 3, 4].map((n) => n * step), RAMP.toReversed(), "s over the run");
  return { of: (walker) => scale.of(run.people.waiting[walker.person]), key: scale.key };
}

function byExit(run) {
  const users = Map.groupBy(run.people.exit.filter((door) => door !== null), (door) => door);
  const busiest = [...users.keys()].sort((a, b) => users.get(b).length - users.get(a).length);
  const shown = busiest.slice(0, DISTINCT.length);
  const key = shown.map((door, at) => [DISTINCT[at], run.doors[door].name]);
  if (run.people.exit.some((door) => !shown.includes(door))) key.push([OTHER, "other, or none"]);
  return { of: (walker) => DISTINCT[shown.indexOf(run.people.exit[walker.person])] ?? OTHER, key };
}

export function colourings(run) {
  return { speed: bySpeed(), waiting: byWaiting(run), exit: byExit(run) };
}

/** Fills a list with a swatch and a label for each [colour, label]. */
export function showKey(list, key) {
  list.replaceChildren(...key.map(([colour, label]) => {
    const [item, swatch] = ["li", "i"].map((tag) => document.createElement(tag));
    if (colour) item.append(swatch);
    swatch.style.background = colour;
    item.append(label);
    return item;
  }));
}
