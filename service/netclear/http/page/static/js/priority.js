// When nodes are clean, in words that keep what is planned apart from what is done.

import { button, element } from "./dom.js";
import { placeOf } from "./node-picker.js";
import { number } from "./wording.js";

const MOST_LISTED = 100;

/** `isOver`: no step is left to play, so nothing depends on one. */
export function outlookOf({ clean_from: step, planned }, isOver = false) {
  if (step === null) return "not clean for good";
  if (!step) return "no contamination reaches it";
  if (planned) return `planned to be clean for good after step ${number(step)}`;
  const proviso = isOver ? "" : ", and stays so if the orders are kept";
  return `clean since step ${number(step)} was played${proviso}`;
}

/** Those that wait longest come first. With `onPick`, each name is a button. */
export function priorityList(nodes, isOver, onPick) {
  if (!nodes.length) return null;
  const wait = ({ clean_from: step }) => step ?? Number.MAX_SAFE_INTEGER;
  const shown = nodes.toSorted((one, other) => wait(other) - wait(one)).slice(0, MOST_LISTED);
  const item = (node) => {
    const name = onPick ? button(placeOf(node), () => onPick(node), "link") : placeOf(node);
    const mark = element("i", { className: "mark priority" });
    return element("li", {}, mark, element("span", {}, name, `: ${outlookOf(node, isOver)}`));
  };
  const more = nodes.length - shown.length;
  return element(
    "ul",
    { className: "priority-list", ariaLabel: "Priority nodes" },
    ...shown.map(item),
    more > 0 && element("li", {}, `and ${number(more)} more, none of them later than these`),
  );
}
