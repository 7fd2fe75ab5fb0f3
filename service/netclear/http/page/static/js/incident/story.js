// Puts orders and the entries of a log into words.

import { element } from "../dom.js";
import { count, moment, number } from "../wording.js";

export const verbOf = ({ action }) => (action === "stay" ? "Stay at" : "Move to");

export const stepTitle = ({ step, last_step: last }) =>
  `Step ${number(step)}${last === null ? "" : ` of ${number(last)}`}`;

export const sourcesOf = ({ sources }) =>
  sources.join(", ") || "not known, so every edge began contaminated";

export function entryTitle({ step, by, recorded }) {
  const what = step === null ? "A change" : `Step ${number(step)}`;
  return `${what}, recorded ${by ? `by ${by} ` : ""}on ${moment(recorded)}`;
}

export function missText({ searcher, place, recontaminated, uncleared, first_edge: edge }) {
  const harms = [
    recontaminated && `let contamination into ${count(recontaminated, "clear edge")}`,
    uncleared && `left ${count(uncleared, "edge")} contaminated`,
  ];
  const harm = harms.filter(Boolean).join(" and ") || "cost no edge in this step";
  const first = edge ? `, first ${edge.join(" → ")}` : "";
  return `Searcher ${searcher} was not at ${place}. That ${harm}${first}.`;
}

/** What was entered and what came of it, as a list. The outcome for the plan comes first. */
export function entryList(entry) {
  const { step, missed, searchers, released, sources } = entry;
  const more = count(entry.source_edges, "more edge");
  const plan = planText(entry);
  const lines = [
    plan && element("b", {}, plan),
    step !== null && !missed.length && "All was done as ordered.",
    searchers !== null && `The team is now ${count(searchers, "searcher")}.`,
    released.length > 0 && `Released: ${released.join(", ")}.`,
    sources.length > 0 &&
      `New as a source: ${sources.join(", ")}, which made ${more} contaminated.`,
    ...missed.map(missText),
  ];
  const items = lines.filter(Boolean).map((line) => element("li", {}, line));
  return element("ul", { className: "story" }, ...items);
}

function planText({ step, replanned, last_step: last, cost, missed, sources, contaminated }) {
  if (last === null) return "No plan was found for this team.";
  if (replanned) {
    const change = `${cost > 0 ? "costs" : "saves"} ${count(Math.abs(cost), "step")}`;
    const price = cost === null ? "" : ` That ${cost ? change : "costs no step"}.`;
    return `Re-planned: the plan now ends with step ${number(last)}.${price}`;
  }
  const isEventful = missed.length || sources.length || step === null;
  return isEventful && contaminated ? "The rest of the plan still wins, and stays in force." : null;
}
