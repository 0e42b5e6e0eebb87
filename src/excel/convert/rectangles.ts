import type { Area } from "../address";

/** Joins each area to the one before it where the two make a rectangle, the second lying below. */
function joinDown(areas: Area[]): Area[] {
  const joined: Area[] = [];
  for (const area of [...areas].sort((a, b) => a.column - b.column || a.row - b.row)) {
    const last = joined.at(-1);
    const aligned = last?.column === area.column && last.columns === area.columns;
    if (aligned && last.row + last.rows === area.row) last.rows += area.rows;
    else joined.push({ ...area });
  }
  return joined;
}

function transpose({ row, column, rows, columns }: Area): Area {
  return { row: column, column: row, rows: columns, columns: rows };
}

/** Fewer, larger rectangles that cover exactly the same cells. */
export function joinAreas(areas: Area[]): Area[] {
  return joinDown(joinDown(areas).map(transpose)).map(transpose);
}

/** A grid of the size of `area`, filled by each cell's place on the sheet. */
export function gridOver<T>(area: Area, fill: (row: number, column: number) => T): T[][] {
  return Array.from({ length: area.rows }, (_, down) =>
    Array.from({ length: area.columns }, (_, across) => fill(area.row + down, area.column + across)),
  );
}
