import type { Entry } from "../../excel/cell";
import { liesWithin, type Edit } from "../../excel/model/edits";
import type { Place } from "../../excel/places";
import { contentsOf, sameContents, type Subject } from "./subject";

/** As deep as Excel's own undo list, or less for a large column. */
const MAX_SOLVES = 100;
const MAX_ENTRIES = 200_000;

interface Trail {
  lastSeen: Entry[];
  /** For each solve, the states that the cells went through before its last. The first is the original. */
  solves: Entry[][][];
}

/**
 * Excel raises no event for Undo. A changing cell that goes back to where a solve found it is the sign, and
 * then all goal seeks hold still until the next edit, or the user could never undo any further.
 */
export class UndoWatch {
  holding = false;
  private readonly trails = new Map<string, Trail>();
  private edits: Edit[] = [];

  noteEdit(edit: Edit): void {
    if (this.holding && edit.author === "user") this.edits.push(edit);
  }

  noteSolve(ruleId: string, states: Entry[][]): void {
    const [original, last] = [states[0], states.at(-1)];
    if (!original || !last || states.length < 2) return;
    const kept = Math.min(MAX_SOLVES, Math.ceil(MAX_ENTRIES / original.length / states.length));
    const solves = [...(this.trails.get(ruleId)?.solves ?? []), states.slice(0, -1)].slice(-kept);
    this.trails.set(ruleId, { lastSeen: last, solves });
  }

  /** The cells were changed by us, outside a solve. */
  noteOwnChange(subject: Subject): void {
    const trail = this.trails.get(subject.rule.id);
    if (trail) trail.lastSeen = contentsOf(subject);
  }

  /** What the cells hold may be the work of a batch that ran late, which would pass for an Undo. */
  forgetSolves(): void {
    this.trails.clear();
  }

  /** `ours` are the cells that rules write to. Undoing a write there is not the user's next edit. */
  update(subjects: Subject[], ours: Place[]): void {
    let edited = this.edits.splice(0).some((edit) => !liesWithin(edit, ours));
    let undone = false;
    for (const subject of subjects) {
      const [trail, now] = [this.trails.get(subject.rule.id), contentsOf(subject)];
      if (!trail) this.trails.set(subject.rule.id, { lastSeen: now, solves: [] });
      if (!trail || sameContents(now, trail.lastSeen)) continue;
      const passedThrough = (solve: Entry[][] | undefined): boolean =>
        !!solve?.some((state) => sameContents(state, now));
      // The last solve has been undone in full, and the user has gone on into the one before.
      const undoneBefore = sameContents(trail.solves.at(-1)?.[0] ?? [], trail.lastSeen);
      if (undoneBefore && !passedThrough(trail.solves.at(-1)) && passedThrough(trail.solves.at(-2)))
        trail.solves.pop();
      if (passedThrough(trail.solves.at(-1))) undone = true;
      else edited = true;
      trail.lastSeen = now;
    }
    this.holding = undone || (this.holding && !edited);
  }
}
