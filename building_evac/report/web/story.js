// One person's route and times, in words.

import { clock } from "run";

const ENDINGS = {
  trapped: "Trapped, with no way out.",
  unfinished: "Still on the way at the time limit.",
};

export function storyOf(run, person) {
  const of = (key) => run.people[key]?.[person] ?? null;
  const route = run.routes[person].flatMap((door, at, all) =>
    at % 2 ? [] : `${run.doors[door].name} at ${clock(all[at + 1])}`
  );
  const endings = {
    ...ENDINGS,
    evacuated: `Out at ${clock(of("exit_time"))}.`,
    sheltered: `Sheltered from ${clock(of("sheltered_time"))}.`,
    incapacitated: `Overcome at ${clock(of("incapacitated_time"))}.`,
  };
  return [
    `Person ${person} starts in ${of("zone")}, sets off after ${clock(of("delay"))}`,
    `and walks at up to ${of("speed").toFixed(2)} m/s.`,
    route.length ? `Route: ${route.join(" → ")}.` : "",
    `Queues for ${Math.round(of("waiting"))} s in all.`,
    endings[of("outcome")],
    ...["gas", "heat"].filter((kind) => run.people[`${kind}_dose`]).map((kind) =>
      `Dose of ${kind}: ${of(`${kind}_dose`) ?? "unknown"}.`
    ),
  ].join(" ");
}
