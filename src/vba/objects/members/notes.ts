/**
 * Notes, which VBA calls comments. Excel lets a function change them, and some report their warnings that way.
 * Here such a change lasts only until the call ends, so that the function still gives its result.
 */
import { intersect } from "../../../excel/address";
import type { Place } from "../../../excel/places";
import { optional, toText } from "../../values/convert";
import { defineMembers } from "../../values/object";
import { MISSING, NOTHING, type Value } from "../../values/value";
import { Anything } from "../anything";
import { CollectionObject, Described, RangeObject, type SheetObject } from "../model";

const SHAPE = new Anything(
  () => undefined,
  () => undefined,
);

function noteOf({ session, place }: RangeObject): string | null {
  const corner = { ...place, rows: 1, columns: 1 };
  const change = session.changedNotes.findLast(
    (note) => note.place.sheet === place.sheet && intersect(note.place, corner),
  );
  return change ? change.text : session.workbook.cell("notes", place.sheet, place.row, place.column);
}

function change({ session }: RangeObject, places: readonly Place[], text: string | null): undefined {
  for (const place of places) session.changedNotes.push({ place, text });
}

const write = (range: RangeObject, text: string | null): undefined =>
  change(range, [{ ...range.place, rows: 1, columns: 1 }], text);

const commentAt = (range: RangeObject): Described<RangeObject> =>
  new Described(range.session, "Comment", range);

/** With an argument it sets the text first. */
function textOf(range: RangeObject, text: Value): string {
  if (text !== MISSING) write(range, toText(text));
  return noteOf(range) ?? "";
}

export const RANGE_NOTES = defineMembers<RangeObject>({
  Comment: (range) => (noteOf(range) === null ? NOTHING : commentAt(range)),
  "NoteText(Text?)": (range, [text]) => textOf(range, text).slice(0, 255),
  "AddComment(Text?)": (range, [text]) => {
    write(range, optional(text, toText, ""));
    return commentAt(range);
  },
  ClearComments: (range) => change(range, range.areas, null),
  ClearNotes: (range) => change(range, range.areas, null),
});

export const SHEET_NOTES = defineMembers<SheetObject>({
  Comments: ({ session, name: sheet }) => {
    const used = session.workbook.usedArea(sheet);
    const notes = used ? session.workbook.cells("notes", { ...used, sheet }) : [];
    const cellAt = (down: number, across: number): RangeObject =>
      new RangeObject(session, {
        sheet,
        row: (used?.row ?? 0) + down,
        column: (used?.column ?? 0) + across,
        rows: 1,
        columns: 1,
      });
    const cells = notes.flatMap((row, down) =>
      row.flatMap((note, across) => (note === null ? [] : [cellAt(down, across)])),
    );
    return new CollectionObject(
      session,
      "Comments",
      cells.map((cell) => ({ object: commentAt(cell) })),
    );
  },
});

export const COMMENT = defineMembers<Described<RangeObject>>({
  "Text(Text?, Start?, Overwrite?)": ({ subject }, [text]) => textOf(subject, text),
  Delete: ({ subject }) => write(subject, null),
  Visible: { get: () => false, let: () => undefined },
  Shape: () => SHAPE,
  Parent: ({ subject }) => subject,
});
