/** Learns what a change handler does about one cell, by raising the event for made-up edits of it. */
import { isDateFormat } from "numfmt";
import type { Cell } from "../../excel/cell";
import type { Place } from "../../excel/places";
import { covers } from "../objects/usedCells";
import type { Macro } from "./macro";
import type { Recording } from "./recording";
import { cellAt, keyOf, type CellValue } from "./scratchWorkbook";
import { stampValueOf, type StampValue } from "./stampValues";
import { TODAY, USER_NAME } from "./standIns";
import type { StampFinding } from "./types";

const STEPS_FOR_AN_EDIT = 5000;
const ANY_TEXT = "some entry";
const EARLIER_STAMP = TODAY - 400;

/** Entries for handlers that stamp only some kinds of value. */
const OTHER_KINDS = [
  { value: 987_654.25, condition: "numbers" },
  { value: "1/2/2030", condition: "dates" },
] as const;

export type CellStamp = Omit<StampFinding, "watched"> & { choosesFormat: boolean };

export interface EditOutcome {
  stamps: CellStamp[];
  /** The run that stamped, or else the plainest. */
  recording: Recording;
}

interface Entry {
  value: Cell;
  /** What the rest of the row holds. It is otherwise blank. */
  row: CellValue[];
}

export class EditProbe {
  /** `literals` are the values that the handler's code mentions. */
  constructor(
    private readonly macro: Macro,
    private readonly target: Place,
    private readonly literals: (string | number)[],
  ) {}

  outcome(): EditOutcome {
    const plain = { value: ANY_TEXT, row: [] };
    const recording = this.edit(plain);
    const always = this.describe(plain, recording, {});
    const { reads } = recording.workbook;
    const candidates = reads.has(keyOf(this.target)) ? this.otherValues(always.length === 0) : [];
    const neighbours = [...reads.values()].filter(({ place }) => this.isNeighbour(place)).slice(0, 6);
    const filled = neighbours.map(({ place }) => ({ place, value: 1 }));
    if (always.length === 0 && filled.length > 0) {
      for (const row of [...filled.map((cell) => [cell]), filled])
        candidates.push([{ value: ANY_TEXT, row }, { condition: "otherCells" }]);
    }
    const outcome = { stamps: always, recording };
    for (const [entry, terms] of candidates) {
      const run = this.edit(entry);
      const isNew = ({ column }: CellStamp): boolean =>
        !outcome.stamps.some(
          (known) =>
            known.column === column &&
            (known.onlyWhen === undefined ||
              terms.onlyWhen === undefined ||
              known.onlyWhen.toLowerCase() === terms.onlyWhen.toLowerCase()),
        );
      const stamps = this.describe(entry, run, terms).filter(isNew);
      if (outcome.stamps.length === 0 && stamps.length > 0) outcome.recording = run;
      outcome.stamps.push(...stamps);
    }
    return outcome;
  }

  /** From the widest condition to the narrowest, since the first that stamps is the one reported. */
  private otherValues(mayBeKind: boolean): [Entry, Partial<CellStamp>][] {
    const stampsFor = (value: Cell): boolean => this.timesIn(this.edit({ value, row: [] })).size > 0;
    const only = (value: string | number | boolean): [Entry, Partial<CellStamp>] => [
      { value, row: [] },
      { onlyWhen: value === true ? "TRUE" : String(value) },
    ];
    const isTickBox = mayBeKind && stampsFor(true) && !stampsFor(false) && !stampsFor(OTHER_KINDS[0].value);
    const kinds = OTHER_KINDS.map(({ value, condition }): [Entry, Partial<CellStamp>] => [
      { value, row: [] },
      { condition },
    ]);
    return [...(isTickBox ? [only(true)] : []), ...kinds, ...this.literals.map(only)];
  }

  private edit({ value, row }: Entry): Recording {
    const { target } = this;
    const cells = [...row, { place: target, value }];
    return this.macro.run({
      sheet: target.sheet,
      targets: [target],
      blankRow: target,
      cells,
      steps: STEPS_FOR_AN_EDIT,
    });
  }

  private isNeighbour({ sheet, row, rows, column, columns }: Place): boolean {
    return (
      sheet === this.target.sheet &&
      row === this.target.row &&
      rows * columns === 1 &&
      column !== this.target.column
    );
  }

  /** By column, the times that a run wrote into the edited row. */
  private timesIn({ writes }: Recording): Map<number, StampValue> {
    const times = new Map<number, StampValue>();
    for (const { place, value } of writes) {
      const time = this.isNeighbour(place) && stampValueOf(value);
      if (time) times.set(place.column, time);
    }
    return times;
  }

  private describe(entry: Entry, recording: Recording, terms: Partial<CellStamp>): CellStamp[] {
    const { sheet, row } = this.target;
    const user = recording.writes.find(
      ({ place, value }) =>
        this.isNeighbour(place) && String(value).toLowerCase() === USER_NAME.toLowerCase(),
    );
    const times = [...this.timesIn(recording)];
    // The name goes with the stamp that is nearest to it.
    const distance = (column: number): number => Math.abs(column + 0.1 - (user?.place.column ?? 0));
    const [named] = times.map(([column]) => column).sort((a, b) => distance(a) - distance(b));
    return times.map(([column, time]) => {
      const place = cellAt(sheet, row, column);
      const stamped = [...entry.row, { place, value: EARLIER_STAMP }];
      const emptied = this.edit({ value: null, row: stamped }).writes.findLast((write) =>
        covers(write.place, place),
      );
      const chosen = recording.formats.findLast(
        (set) => covers(set.place, place) && isDateFormat(set.format),
      );
      return {
        ...terms,
        column,
        isText: time.isText,
        numberFormat: chosen?.format ?? time.numberFormat,
        choosesFormat: time.isText || chosen !== undefined,
        firstEditOnly: !this.timesIn(this.edit({ ...entry, row: stamped })).has(column),
        clears: emptied?.value === null || emptied?.value === "",
        userColumn: column === named ? user?.place.column : undefined,
      };
    });
  }
}
