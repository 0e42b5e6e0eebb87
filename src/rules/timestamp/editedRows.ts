import type { Entry } from "../../excel/cell";
import type { Edit } from "../../excel/model/edits";
import { groupBy } from "../../excel/send";
import { BLANK_ROW, type Row } from "./readRows";
import type { ResolvedTimestamp } from "./resolvedTimestamp";
import { lastEdit } from "./rowMoves";

/** A row as a rule last saw it. */
export interface SeenRow extends Row {
  /** How it was before each time that we stamped it, the latest last. A row that is so again has been undone. */
  beforeStamps?: { content: string; stamp: Entry }[];
}

export interface RowChange {
  number: number;
  /** The row that it was: at this place, or at the one that it has moved from. */
  before: SeenRow;
  now: Row;
  isUsersEdit: boolean;
}

/** What has happened since the rule last looked. */
export interface Happenings {
  edits: Edit[];
  /** Then an edit may have raised no event. */
  eventsWereOff: boolean;
  /** Columns have moved, so a row can look different with no edit. */
  reshaped: boolean;
  /** A calculation was not a coauthor's. */
  mayWrite: boolean;
}

interface Difference {
  number: number;
  before: SeenRow;
  now: Row;
  edit?: Edit;
}

/** For rows that may have been sorted or shifted, the row that each was, if any had its contents. */
function findOrigins(differences: Difference[]): Map<Difference, SeenRow> {
  const origins = new Map<Difference, SeenRow>();
  let left = differences.map(({ before }) => ({ before }));
  // A row usually takes its stamp along.
  for (const keyOf of [(row: Row) => `${row.typed} ${row.stamp}`, (row: Row) => row.typed]) {
    const pools = new Map(
      groupBy(left, ({ before }) => keyOf(before)).map((pool) => [pool[0] && keyOf(pool[0].before), pool]),
    );
    for (const difference of differences) {
      const origin = origins.has(difference) ? undefined : pools.get(keyOf(difference.now))?.pop();
      if (origin) origins.set(difference, origin.before);
    }
    left = [...pools.values()].flat();
  }
  return origins;
}

/** Excel may report a sort as an edit of the whole range, as well as or ahead of the sort itself. */
function isSort(edit: Edit, covered: Difference[], { stamp }: ResolvedTimestamp, edits: Edit[]): boolean {
  if (!edit.areas.some(({ rows }) => rows > 1)) return false;
  const at = edits.indexOf(edit);
  if ([edits[at - 1], edits[at + 1]].some((other) => other?.kind === "sorted")) return true;
  const takesStamps = edit.areas.some(
    ({ column, columns }) => column <= stamp.column && stamp.column < column + columns,
  );
  return takesStamps && findOrigins(covered).size === covered.length;
}

function differs(before: Row, now: Row): boolean {
  return (["content", "typed", "qualifies", "stamp", "user"] as const).some(
    (part) => before[part] !== now[part],
  );
}

/**
 * Works out how the rows that were read have changed, and which of them the user has edited. A row that has
 * changed with no event yet is left out, so that it still differs when the event comes or events go off.
 */
export function compareRows(
  timestamp: ResolvedTimestamp,
  seen: Map<number, SeenRow>,
  read: Map<number, Row>,
  { edits, eventsWereOff, reshaped, mayWrite }: Happenings,
): RowChange[] {
  const watched = timestamp.watched.map(({ place }) => place);
  const differences = [...read].flatMap(([number, now]): Difference[] => {
    const before = seen.get(number) ?? BLANK_ROW;
    return differs(before, now) ? [{ number, before, now, edit: lastEdit(number, watched, edits) }] : [];
  });
  let sorted = edits.some(({ kind }) => kind === "sorted");
  for (const covered of groupBy(differences, ({ edit }) => edit)) {
    const edit = covered[0]?.edit;
    if (!edit || !isSort(edit, covered, timestamp, edits)) continue;
    sorted = true;
    for (const difference of covered) difference.edit = undefined;
  }
  // After a sort, an event's address no longer says which row was edited. Only the contents do.
  const origins = findOrigins(differences.filter(({ edit }) => sorted || !edit));
  const anyMoved = [...origins].some(([{ now, before }]) => now.typed !== "" && now.typed !== before.typed);
  const userEdited = edits.some((edit) => edit.kind === "edited" && edit.author === "user");

  return differences.flatMap((difference): RowChange[] => {
    const { number, now, edit } = difference;
    const before = origins.get(difference) ?? difference.before;
    const change = (isUsersEdit: boolean): RowChange[] => [{ number, before, now, isUsersEdit }];
    const recalculated =
      now.isCalculated && now.content === before.content && now.qualifies !== before.qualifies;
    if (recalculated) return change(mayWrite);
    if (edit && !sorted) {
      // A row that was pasted together with its stamp keeps that stamp.
      const broughtStamp = now.stamp !== "" && lastEdit(number, [timestamp.stamp], edits)?.author === "user";
      return change(edit.author === "user" && now.content !== before.content && !broughtStamp);
    }
    const isNew = !origins.has(difference) && !(anyMoved && now.typed === "") && !reshaped;
    if (sorted) return change(isNew && (userEdited || eventsWereOff));
    if (eventsWereOff) return change(isNew && now.stamp === before.stamp);
    const awaitsEvent =
      now.content !== difference.before.content && !reshaped && (now.typed !== before.typed || anyMoved);
    return awaitsEvent ? [] : change(false);
  });
}
