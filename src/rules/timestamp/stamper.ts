import { intersect } from "../../excel/address";
import type { Entry } from "../../excel/cell";
import type { Edit } from "../../excel/model/edits";
import { isFormula, type Place } from "../../excel/places";
import { readStampedRows, serialOf, writeStamps, type StampedRows } from "../../excel/model/stamps";
import { eventGaps } from "../../excel/model/suspension";
import { MAX_STAMPED_CELLS } from "../limits";
import type { Obstacle, Status } from "../status";
import { cellsOf, missingRange, type WorkbookSnapshot } from "../run/snapshot";
import { anchorName } from "../store/anchors";
import type { TimestampRule } from "../store/schema";
import { compare, type Seen } from "./editedRows";
import { BLANK_ROW, type Row } from "./rows";

const MAX_REMEMBERED_STATES = 50_000;

/** One write spans no more rows than this, to stay well within the web's 5 MB. */
const ROWS_PER_WRITE = 25_000;

function inBlocks(rowNumbers: number[]): number[][] {
  const blocks: number[][] = [];
  for (const number of rowNumbers.sort((a, b) => a - b)) {
    const block = blocks.at(-1);
    if (block && number - (block[0] ?? 0) < ROWS_PER_WRITE) block.push(number);
    else blocks.push([number]);
  }
  return blocks;
}

function touchesColumns({ areas }: Edit, { column, columns }: Place): boolean {
  return areas.some((area) => area.column < column + columns && column < area.column + area.columns);
}

export function stampObstacle(snapshot: WorkbookSnapshot, rule: TimestampRule): Obstacle | undefined {
  const [watched, stamp] = [cellsOf(snapshot, rule, "watched"), cellsOf(snapshot, rule, "stamp")];
  if (!watched || !stamp) return missingRange(snapshot, rule);
  if (watched.usedCells > MAX_STAMPED_CELLS) return { kind: "tooLarge", limit: MAX_STAMPED_CELLS };
  const beside = stamp.place.sheetId === watched.place.sheetId && !intersect(stamp.place, watched.place);
  if (!beside) return { kind: "stampMisplaced" };
  return snapshot.readOnly ? { kind: "readOnly" } : undefined;
}

/** Runs one timestamp rule. */
export class Stamper {
  status: Status = { kind: "watching" };

  private seen: Seen | undefined;
  private edits: Edit[] = [];
  private gapsSeen = eventGaps();
  /** Rows as they were before we stamped them. One that is so again has been undone, not edited. */
  private readonly statesBefore = new Set<string>();

  noteEdit(edit: Edit): void {
    this.edits.push(edit);
  }

  /** Whether anything has happened that could call for a stamp. */
  isDue(watched: Place, stampColumn: Place): boolean {
    const matters = (edit: Edit): boolean =>
      edit.sheetId === watched.sheetId &&
      (edit.kind !== "edited" ||
        touchesColumns(edit, watched) ||
        (edit.author !== "addIn" && touchesColumns(edit, stampColumn)));
    if (!this.seen || eventGaps() !== this.gapsSeen || this.edits.some(matters)) return true;
    this.edits = [];
    return false;
  }

  /** Stamps the rows that the user has edited since the last call. Says whether it wrote. */
  async stampEdits(rule: TimestampRule, watched: Place, ours: Place[]): Promise<boolean> {
    const gaps = eventGaps();
    const edits = (this.edits = this.edits.filter(({ sheetId }) => sheetId === watched.sheetId)).slice();
    const cells = await readStampedRows(anchorName(rule.id, "watched"), anchorName(rule.id, "stamp"));
    const { seen, editedByUser } = compare(this.seen, cells, ours, edits, gaps !== this.gapsSeen);
    const { rows } = seen;
    const stamps = await this.stampsFor(rule, editedByUser, rows);
    const formulasKept = editedByUser.filter((number) => isFormula(rows.get(number)?.stamp ?? "")).length;
    const writes = stamps.size > 0 && cells.stampProtection !== "locked";
    for (const block of writes ? inBlocks([...stamps.keys()]) : [])
      await this.write(rule, cells, stamps, block);

    for (const [number, stamp] of writes ? stamps : []) {
      this.remember(number, this.seen?.rows.get(number) ?? BLANK_ROW);
      rows.set(number, { ...(rows.get(number) ?? BLANK_ROW), stamp });
    }
    if (cells.stampProtection === "locked")
      this.status = { kind: "blocked", obstacle: { kind: "protected" } };
    else if (writes)
      this.status = { kind: "watching", lastActed: { at: new Date(), rows: stamps.size }, formulasKept };
    else if (formulasKept > 0 || this.status.kind === "blocked")
      this.status = { kind: "watching", formulasKept };
    // Only now is the work done: after a failed sync, the same edits are gone through again.
    this.edits.splice(0, edits.length);
    this.seen = seen;
    this.gapsSeen = gaps;
    return writes;
  }

  private async stampsFor(
    rule: TimestampRule,
    edited: number[],
    rows: Map<number, Row>,
  ): Promise<Map<number, Entry>> {
    const stamps = new Map<number, Entry>();
    if (edited.length === 0) return stamps;
    const now = await serialOf(new Date());
    for (const number of edited) {
      const { content, stamp } = rows.get(number) ?? BLANK_ROW;
      if (isFormula(stamp) || this.statesBefore.has(`${number} ${stamp} ${content}`)) continue;
      const wanted =
        content === "" && rule.clearWithCell ? "" : rule.firstEditOnly && stamp !== "" ? stamp : now;
      if (wanted !== stamp) stamps.set(number, wanted);
    }
    return stamps;
  }

  private remember(number: number, { content, stamp }: Row): void {
    if (this.statesBefore.size >= MAX_REMEMBERED_STATES) this.statesBefore.clear();
    this.statesBefore.add(`${number} ${stamp} ${content}`);
  }

  private async write(
    rule: TimestampRule,
    cells: StampedRows,
    stamps: Map<number, Entry>,
    numbers: number[],
  ): Promise<void> {
    const [row = 0, last = 0] = [numbers[0], numbers.at(-1)];
    const place = { ...cells.stampColumn, row, rows: last - row + 1, columns: 1 };
    const entries = Array.from({ length: place.rows }, (_, down) => stamps.get(row + down) ?? null);
    // A protected sheet lets unlocked cells be written, but not formatted.
    const before = await writeStamps(
      place,
      entries,
      cells.stampProtection === "none" ? rule.numberFormat : undefined,
    );
    // A formula may have arrived since the cells were read.
    const formulas = before.map((entry, down) => (entries[down] !== null && isFormula(entry) ? entry : null));
    if (formulas.some((entry) => entry !== null)) await writeStamps(place, formulas);
  }
}
