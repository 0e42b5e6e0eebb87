import type { Entry } from "../../excel/cell";
import type { Found } from "../../excel/model/trials";
import { FORMAT_VERSION, type Journal } from "../store/schema";
import { readJournal } from "../store/settings";
import { sameContents } from "./subject";

/** Settings have a ceiling of about a megabyte, so a journal lists no more trial values than this. */
const MAX_JOURNAL_TRIALS = 5000;

/** Values for some cells, by index. Every other cell holds its original. */
export type Assignment = ReadonlyMap<number, Entry>;

/** For each cell of `now`, its index in `before`, after rows were inserted or deleted. */
function realign(before: Entry[], now: Entry[]): (number | undefined)[] {
  let next = 0;
  return now.map((entry) => {
    const found =
      now.length > before.length ? (before[next] === entry ? next : -1) : before.indexOf(entry, next);
    if (found < 0) return undefined;
    next = found + 1;
    return found;
  });
}

/** What to write to take a journal's trials out of the cells. Anything else that is there now is the user's. */
export function undoTrials({ original, trials }: Journal, contents: Entry[]): (Entry | null)[] {
  const listed = trials && new Set<Entry>(trials);
  const isTrial = (entry: Entry): boolean =>
    listed?.has(entry) ?? (typeof entry === "number" || entry === "");
  const sameCells = original.length === contents.length;
  return contents.map((entry, index) =>
    sameCells && entry !== original[index] && isTrial(entry) ? (original[index] ?? null) : null,
  );
}

/** Keeps account of one rule's changing cells during a run: what belongs in them, and what is in them. */
export class Ledger {
  /** The user has changed a cell under us. */
  userIntervened = false;
  /** Every state in which a sync left the cells. Undo walks back through these. */
  readonly history: Entry[][];

  private resting: Entry[];
  private lastTrials: number[] = [];
  private readonly published = new Set<unknown>();

  constructor(public original: Entry[]) {
    this.resting = original;
    this.history = [original];
  }

  private contentsFor(assignment: Assignment): Entry[] {
    return this.original.map((entry, index) => assignment.get(index) ?? entry);
  }

  holds(assignment: Assignment): boolean {
    return sameContents(this.resting, this.contentsFor(assignment));
  }

  /** What to write for each assignment in turn. Null leaves a cell alone. */
  plan(assignments: Assignment[]): (Entry | null)[][] {
    let current = this.resting;
    const writes = assignments.map((assignment) => {
      const [before, wanted] = [current, this.contentsFor(assignment)];
      current = wanted;
      return wanted.map((entry, index) => (assignment.has(index) || entry !== before[index] ? entry : null));
    });
    const strays = this.resting.filter((entry, index) => entry !== this.original[index]);
    const values = [...strays, ...assignments.flatMap((assignment) => [...assignment.values()])];
    this.lastTrials = values.filter((entry) => typeof entry === "number");
    return writes;
  }

  /** Takes in what the cells were found to hold. Whatever we did not put there is the user's, and stays. */
  found({ contents, journal }: Found): void {
    if (sameContents(contents, this.resting)) return;
    // A coauthor who edited at the same moment is searching too, and their trials are nobody's input.
    const theirs = this.published.has(journal) ? undefined : readJournal(journal);
    const beneath = theirs ? undoTrials(theirs, contents) : [];
    const { resting, original } = this;
    const moved = contents.length === resting.length ? undefined : realign(resting, contents);
    this.original = contents.map((entry, index) => {
      const before = moved ? moved[index] : index;
      return (before !== undefined && entry === resting[before] ? original[before] : beneath[index]) ?? entry;
    });
    this.resting = contents;
    this.userIntervened = true;
  }

  wrote(writes: (Entry | null)[][]): void {
    this.resting = this.resting.map(
      (entry, index) => writes.findLast((write) => write[index] !== null)?.[index] ?? entry,
    );
    this.history.push(this.resting);
  }

  publishJournal(): string {
    const text = JSON.stringify(this.journal());
    this.published.add(text);
    return text;
  }

  /** What someone who knows nothing else needs in order to put the cells back. */
  journal(): Journal {
    const { original, lastTrials } = this;
    // A value that the user typed may have been overwritten with an earlier original.
    const trials = this.userIntervened || lastTrials.length > MAX_JOURNAL_TRIALS ? undefined : lastTrials;
    return { version: FORMAT_VERSION, original, trials };
  }
}
