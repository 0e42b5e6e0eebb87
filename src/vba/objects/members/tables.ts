import { intersect } from "../../../excel/address";
import type { Place } from "../../../excel/places";
import { budget } from "../../values/budget";
import { defineMembers } from "../../values/object";
import { long, NOTHING, type Value } from "../../values/value";
import { CollectionObject, Described, RangeObject, SheetObject, type Session } from "../model";
import { tableSection, type TableSection } from "../references";
import type { TableFacts } from "../workbook";

type Table = Described<TableFacts>;

/** A column or a row of a table, counted from 0. */
type Line = Described<{ table: TableFacts; index: number }>;

const rangeOrNothing = (session: Session, place: Place | undefined): Value =>
  place ? new RangeObject(session, place) : NOTHING;

const section =
  (name: TableSection) =>
  ({ session, subject }: Table): Value =>
    rangeOrNothing(session, tableSection(subject, name));

const columnSection =
  (name: TableSection) =>
  ({ session, subject: { table, index } }: Line): Value => {
    const place = tableSection(table, name);
    return rangeOrNothing(session, place && { ...place, column: place.column + index, columns: 1 });
  };

function linesOf({ session, subject: table }: Table, typeName: string, names: (string | undefined)[]): Value {
  budget.spend(names.length);
  const entries = names.map((name, index) => ({
    name,
    object: new Described(session, typeName, { table, index }),
  }));
  return new CollectionObject(session, `${typeName}s`, entries);
}

const tablesOn = ({ workbook }: Session, sheet: string): TableFacts[] =>
  workbook.fact("tables").filter(({ place }) => place.sheet === sheet);

export const SHEET_TABLES = defineMembers<SheetObject>({
  ListObjects: ({ session, name }) =>
    new CollectionObject(
      session,
      "ListObjects",
      tablesOn(session, name).map((table) => ({
        name: table.name,
        object: new Described(session, "ListObject", table),
      })),
    ),
});

export const RANGE_TABLE = defineMembers<RangeObject>({
  ListObject: ({ session, place }) => {
    const table = tablesOn(session, place.sheet).find((table) => intersect(table.place, place));
    return table ? new Described(session, "ListObject", table) : NOTHING;
  },
});

export const TABLE = defineMembers<Table>(
  {
    Name: ({ subject }) => subject.name,
    DisplayName: ({ subject }) => subject.name,
    Range: section("#all"),
    DataBodyRange: section("#data"),
    HeaderRowRange: section("#headers"),
    TotalsRowRange: section("#totals"),
    ShowHeaders: ({ subject }) => subject.hasHeaders,
    ShowTotals: ({ subject }) => subject.hasTotals,
    ListColumns: (table) => linesOf(table, "ListColumn", table.subject.columns),
    ListRows: (table) =>
      linesOf(table, "ListRow", Array.from({ length: tableSection(table.subject, "#data")?.rows ?? 0 })),
    Parent: ({ session, subject }) => new SheetObject(session, subject.place.sheet),
  },
  "Name",
);

const LINE = {
  Index: ({ subject }: Line): Value => long(subject.index + 1),
  Parent: ({ session, subject }: Line): Value => new Described(session, "ListObject", subject.table),
};

export const TABLE_COLUMN = defineMembers<Line>(
  {
    ...LINE,
    Name: ({ subject }) => subject.table.columns[subject.index],
    Range: columnSection("#all"),
    DataBodyRange: columnSection("#data"),
    Total: columnSection("#totals"),
  },
  "Name",
);

export const TABLE_ROW = defineMembers<Line>({
  ...LINE,
  Range: ({ session, subject: { table, index } }) => {
    const body = tableSection(table, "#data");
    return rangeOrNothing(session, body && { ...body, row: body.row + index, rows: 1 });
  },
});
