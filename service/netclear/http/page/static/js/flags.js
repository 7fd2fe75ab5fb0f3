// The service words its messages for the command line. Here they come to name the page's controls.

const FIELDS = {
  "source-column": "Source column",
  "target-column": "Target column",
  format: "Format",
  separator: "Separator",
  encoding: "Encoding",
  sheet: "Sheet",
  header: "Header: the first row is a header",
  "no-header": "Header: there is no header",
  reverse: "Reverse every edge",
  undirected: "Edges run both ways",
  flows: "Follow the flow of water",
  nodes: "Table of nodes",
  "node-columns": "Its columns",
  "time-column": "Time column",
  since: "Since",
  until: "Until",
  "trace-from": "Trace from",
  "trace-to": "Trace to",
  "date-order": "Date order",
  "time-zone": "Time zone",
};
const FLAG = new RegExp(`(?<![\\w'"-])--(${Object.keys(FIELDS).join("|")})\\b`, "g");

const OPTIONS = {
  searchers: "Searchers",
  deadline: "Steps, at most",
  time_limit: "Time limit",
  seed: "Seed",
  by: "Your name",
};
// A refusal of an option's value begins with its name.
const OPTION = new RegExp(
  `^(?:body\\.)?(${Object.keys(OPTIONS).join("|")})(?:\\.\\w+)?(?:: Input)?(?= must | should )`,
);
const PHRASES = [
  ["more effort or a time limit may", "a plan with a “Time limit”, under “More options”, may"],
  [
    "Record the step if it is under way, or else a change: either re-plans.",
    "The manager re-plans with “Next step” if the step is under way, or else with “Re-plan now”.",
  ],
];

export function namingControls(text) {
  const named = text
    .replace(FLAG, (_, flag) => `“${FIELDS[flag]}”`)
    .replace(OPTION, (_, option) => `“${OPTIONS[option]}”`);
  return PHRASES.reduce((said, phrases) => said.replace(...phrases), named);
}

/** The names of the form's fields that a message speaks of. */
export const fieldsNamedIn = (text) =>
  [...text.matchAll(FLAG)].map(([, flag]) => flag.replace("no-", "").replace("-", "_"));
