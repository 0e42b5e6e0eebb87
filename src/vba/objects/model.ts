/**
 * Excel's objects as data. What their members do is in members/, and reaches them through their Session, so that
 * objects can lead to one another without their files doing so.
 */
import { MAX_COLUMNS, MAX_ROWS, type Area } from "../../excel/address";
import type { Place } from "../../excel/places";
import type { Project } from "../types";
import { VbaError } from "../values/errors";
import { VbaObject, type Member } from "../values/object";
import type { Value } from "../values/value";
import type { Workbook } from "./workbook";

/** What the objects of one project share. They may outlive a call in a Static, so they ask it afresh. */
export interface Session {
  readonly workbook: Workbook;
  /** The cells whose formula made the call. A macro has none. */
  readonly caller: Place | undefined;
  /** What Range, Cells and ActiveSheet mean when the code names no sheet. */
  readonly activeSheet: string;
  readonly project: Project | undefined;
  /** From each code name to the name on the sheet's tab. */
  readonly codeNames: ReadonlyMap<string, string>;
  /** What this call has done to notes, in order. A text of null removes them. */
  readonly changedNotes: { place: Place; text: string | null }[];
  volatile: boolean;
  memberOf(object: VbaObject, name: string): Member | undefined;
}

export const excelError = (description?: string): VbaError => new VbaError(1004, description);

export abstract class ExcelObject extends VbaObject {
  declare readonly session: Session;

  constructor(session: Session) {
    super();
    this.session = session;
  }

  member(name: string): Member | undefined {
    return this.session.memberOf(this, name);
  }
}

/** An object that one value describes, such as a Name by its facts or a Font by its range. */
export class Described<T> extends ExcelObject {
  constructor(
    session: Session,
    readonly typeName: string,
    readonly subject: T,
  ) {
    super(session);
  }

  override isSame(other: VbaObject): boolean {
    return other instanceof Described && other.typeName === this.typeName && other.subject === this.subject;
  }
}

export class SheetObject extends ExcelObject {
  readonly typeName = "Worksheet";

  /** A code name is met when the code is compiled, before there is a workbook in which to find its sheet. */
  constructor(
    session: Session,
    private readonly find: string | (() => string),
  ) {
    super(session);
  }

  get name(): string {
    return typeof this.find === "string" ? this.find : this.find();
  }

  override isSame(other: VbaObject): boolean {
    return other instanceof SheetObject && other.name === this.name;
  }
}

interface Entry {
  name?: string;
  object: VbaObject;
}

/** Sheets, Names, Areas and the like. */
export class CollectionObject extends ExcelObject {
  constructor(
    session: Session,
    readonly typeName: string,
    readonly entries: Entry[],
    /** For a collection that is not simply searched by the names of its entries. */
    readonly findByName?: (name: string) => VbaObject,
  ) {
    super(session);
  }

  override items(): Iterable<Value> {
    return this.entries.map(({ object }) => object);
  }
}

/** What Count, Item and For Each go by. */
export type Unit = "cells" | "rows" | "columns";

export class RangeObject extends ExcelObject {
  readonly typeName = "Range";
  /** The first area, which is all that most members look at. */
  declare readonly place: Place;
  declare readonly unit: Unit;
  declare private readonly all: readonly Place[] | undefined;

  constructor(session: Session, place: Place, unit: Unit = "cells", areas?: readonly Place[]) {
    super(session);
    this.place = place;
    this.unit = unit;
    this.all = areas;
  }

  static of(session: Session, areas: readonly Place[], unit: Unit = "cells"): RangeObject {
    if (!areas[0]) throw excelError("No cells were found");
    return new RangeObject(session, areas[0], unit, areas);
  }

  get areas(): readonly Place[] {
    return this.all ?? [this.place];
  }

  /** Another area on the same sheet. */
  at(row: number, column: number, rows = 1, columns = 1, unit: Unit = "cells"): RangeObject {
    return new RangeObject(this.session, onSheet(this.place.sheet, { row, column, rows, columns }), unit);
  }

  override *items(): Iterable<RangeObject> {
    for (const { row, column, rows, columns } of this.areas) {
      const [height, width] = [this.unit === "columns" ? rows : 1, this.unit === "rows" ? columns : 1];
      for (let down = 0; down < rows; down += height) {
        for (let across = 0; across < columns; across += width) {
          yield this.at(row + down, column + across, height, width, this.unit);
        }
      }
    }
  }
}

export function onSheet(sheet: string, { row, column, rows, columns }: Area): Place {
  const fits = row >= 0 && column >= 0 && row + rows <= MAX_ROWS && column + columns <= MAX_COLUMNS;
  if (!fits || rows < 1 || columns < 1) throw excelError("The range would lie outside the sheet");
  return { sheet, row, column, rows, columns };
}

export const wholeSheet = (session: Session, sheet: string, unit?: Unit): RangeObject =>
  new RangeObject(session, { sheet, row: 0, column: 0, rows: MAX_ROWS, columns: MAX_COLUMNS }, unit);

export function asRange(value: Value): RangeObject {
  if (value instanceof RangeObject) return value;
  throw value instanceof VbaObject ? new VbaError(13) : new VbaError(424, "Object required: a Range");
}

export const workbookOf = (session: Session): VbaObject => new Described(session, "Workbook", null);
export const applicationOf = (session: Session): VbaObject => new Described(session, "Application", null);
