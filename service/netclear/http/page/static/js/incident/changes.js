// The form for a change of team and for a source that was found late.

import { ChosenNodes } from "../chosen-nodes.js";
import { byId } from "../dom.js";
import { count } from "../wording.js";

export class Changes {
  #team = byId("team");
  #sources = new ChosenNodes("late-source", () => this.#edited());
  #state = null;
  #onEdit;

  constructor(onEdit) {
    this.#onEdit = onEdit;
    this.#team.oninput = () => this.#edited();
  }

  /** What is entered outlasts a reload, since a source that is forgotten makes a false all-clear. */
  open(state) {
    this.#state = null;
    const { searchers, sources = [] } = JSON.parse(sessionStorage.getItem(keyOf(state))) ?? {};
    this.#team.value = searchers ?? state.searchers;
    this.#sources.reset(state.network, sources);
    this.#state = state;
  }

  /** A field that the user has not changed follows what others record. */
  follow(state) {
    if (this.#team.valueAsNumber === this.#state.searchers) this.#team.value = state.searchers;
    const isResized = state.searchers !== this.#state.searchers;
    this.#state = state;
    if (isResized) this.#keep();
  }

  /** The fields of a request, for as much as differs from what is recorded. */
  get entered() {
    const [size, { ids }] = [this.#team.valueAsNumber, this.#sources];
    return {
      searchers: size && size !== this.#state.searchers ? size : undefined,
      sources: ids.length ? ids : undefined,
    };
  }

  /** Empty if nothing is entered. */
  get description() {
    const { searchers, sources = [] } = this.entered;
    const parts = [
      searchers && `a team of ${count(searchers, "searcher")}`,
      sources.length > 0 && `${sources.join(", ")} as a source`,
    ];
    return parts.filter(Boolean).join(", and ");
  }

  /** Takes in a source that is typed but not yet added, and says whether the form can be sent. */
  async complete() {
    return (await this.#sources.addTyped()) && this.#team.reportValidity();
  }

  setTeam(size) {
    this.#team.value = size;
    this.#edited();
  }

  clear() {
    this.#team.value = this.#state.searchers;
    this.#sources.reset(this.#state.network, []);
  }

  /** Those that were added while the request was on its way are still to be recorded. */
  forgetSources(state, recorded) {
    if (keyOf(state) === keyOf(this.#state)) this.#sources.remove(recorded);
  }

  #edited() {
    if (!this.#state) return;
    this.#keep();
    this.#onEdit();
  }

  #keep() {
    sessionStorage.setItem(keyOf(this.#state), JSON.stringify(this.entered));
  }
}

const keyOf = ({ name, created }) => `netclear-change ${created} ${name}`;
