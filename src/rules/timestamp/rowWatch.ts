import { formatAddress, intersect, type Area } from "../../excel/address";
import type { Edit } from "../../excel/model/edits";
import { eventGaps } from "../../excel/model/suspension";
import { overlaps, type Place } from "../../excel/places";
import { compareRows, type RowChange, type SeenRow } from "./editedRows";
import type { Row, Span } from "./readRows";
import type { ResolvedTimestamp } from "./resolvedTimestamp";
import { followRows, joinSpans, movesRows } from "./rowMoves";

/** What to read, and what it is to be compared in the light of. */
export interface Look {
  timestamp: ResolvedTimestamp;
  spans: Span[];
  edits: Edit[];
  gaps: number;
  layout: string;
}

/** The watched columns, and the parts of them that rules write to. */
function layoutOf({ watched }: ResolvedTimestamp, ours: Place[]): string {
  const own = ours.filter((place) => watched.some((cells) => overlaps(cells.place, place)));
  const columns = ({ column, columns }: Area): string => formatAddress({ row: 0, rows: 1, column, columns });
  return [...watched.map(({ place }) => place), ...own].map(columns).join();
}

/** Keeps up with the rows of one timestamp rule, reading only those that may have changed. */
export class RowWatch {
  /** The rows that hold anything. Undefined before the first look. */
  private seen: Map<number, SeenRow> | undefined;
  private edits: Edit[] = [];
  private gaps = eventGaps();
  private layout = "";
  /** For each watched range, the row after its last. */
  private ends: number[] = [];

  noteEdit(edit: Edit): void {
    this.edits.push(edit);
  }

  rowAt(number: number): SeenRow | undefined {
    return this.seen?.get(number);
  }

  /** Undefined if nothing has happened that could call for a stamp. */
  nextLook(timestamp: ResolvedTimestamp, ours: Place[], recalculated: boolean): Look | undefined {
    const { watched, stamp, user } = timestamp;
    const places = watched.map(({ place }) => place);
    // Our own stamps are announced too, where events come late.
    const areasOf = ({ areas, author }: Edit): Area[] =>
      areas.filter(({ column, columns }) =>
        [...places, ...(author === "addIn" ? [] : [stamp, user ?? stamp])].some((place) =>
          intersect(place, { ...place, column, columns }),
        ),
      );
    this.edits = this.edits.filter(
      (edit) => edit.sheetId === stamp.sheetId && (edit.kind !== "edited" || areasOf(edit).length > 0),
    );
    const look = { timestamp, edits: [...this.edits], gaps: eventGaps(), layout: layoutOf(timestamp, ours) };
    const { edits } = look;
    const isSimple = edits.every(({ kind }) => kind === "edited") || edits.every(movesRows);
    if (!this.seen || !isSimple || look.gaps !== this.gaps || look.layout !== this.layout)
      return { ...look, spans: this.allRows(timestamp, edits) };
    if (edits.some(movesRows)) return { ...look, spans: [] };

    const calculated = recalculated ? [...this.seen].filter(([, { isCalculated }]) => isCalculated) : [];
    // A table's column grows with the table.
    const added = watched.map(({ place }, at) => ({
      row: this.ends[at] ?? 0,
      rows: place.row + place.rows - (this.ends[at] ?? 0),
    }));
    const wanted = [...edits.flatMap(areasOf), ...calculated.map(([row]) => ({ row, rows: 1 })), ...added];
    const spans = joinSpans(wanted).flatMap((span) => this.withinUse(span, timestamp));
    return spans.length + edits.length > 0 ? { ...look, spans } : undefined;
  }

  compare({ timestamp, edits, gaps, layout }: Look, read: Map<number, Row>, mayWrite: boolean): RowChange[] {
    const reshaped = !this.seen || layout !== this.layout || edits.some(({ kind }) => kind === "reshaped");
    const seen = followRows(this.seen ?? new Map<number, SeenRow>(), edits);
    const changes = compareRows(timestamp, seen, read, {
      edits,
      eventsWereOff: gaps !== this.gaps,
      reshaped,
      mayWrite,
    });
    // At the first look every row is new, and none has been edited for that.
    return this.seen ? changes : changes.map((change) => ({ ...change, isUsersEdit: false }));
  }

  /** Call it once the stamps are written: after a failed sync, the same edits are gone through again. */
  finish({ timestamp, edits, gaps, layout }: Look, rows: Map<number, SeenRow>): void {
    this.seen = followRows(this.seen ?? new Map<number, SeenRow>(), edits);
    for (const [number, row] of rows) {
      if (row.content === "" && row.stamp === "" && !row.beforeStamps?.length) this.seen.delete(number);
      else this.seen.set(number, row);
    }
    this.edits.splice(0, edits.length);
    this.gaps = gaps;
    this.layout = layout;
    this.ends = timestamp.watched.map(({ place }) => place.row + place.rows);
  }

  /** Another rule has written to the same column, unannounced. */
  noteStamp(number: number, { stamp }: Row): void {
    const row = this.seen?.get(number);
    if (row) row.stamp = stamp;
  }

  private allRows({ watched }: ResolvedTimestamp, edits: Edit[]): Span[] {
    const known = [...followRows(this.seen ?? new Map<number, SeenRow>(), edits).keys()];
    return joinSpans([
      ...watched.flatMap(({ used }) => used ?? []),
      ...known.map((row) => ({ row, rows: 1 })),
    ]);
  }

  /** Clearing a whole column names a million rows, of which few ever held anything. */
  private withinUse(span: Span, timestamp: ResolvedTimestamp): Span[] {
    const asArea = ({ row, rows }: Span): Area => ({ row, rows, column: 0, columns: 1 });
    if (span.rows <= 1000) return [span];
    return this.allRows(timestamp, [])
      .flatMap((inUse) => intersect(asArea(inUse), asArea(span)) ?? [])
      .map(({ row, rows }) => ({ row, rows }));
  }
}
