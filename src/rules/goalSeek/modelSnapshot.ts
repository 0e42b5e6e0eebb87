import { boundingArea, cellCount, intersect, type Address } from "../../excel/address";
import { cellOf, type Place } from "../../excel/places";
import { readContents, readPrecedents } from "../../excel/model/precedents";
import type { Subject } from "./subject";

/** Up to this many cells are traced one by one, so that an edit to another row does not concern them. */
const MAX_TRACED_CELLS = 20;
const MAX_AREAS = 100;
const MAX_AREA_CELLS = 2_000_000;

/** These tell Excel's own NORM.DIST or FLOOR.MATH from a function in an add-in's namespace. */
const BUILT_IN_ENDINGS = "DIST|INV|TEST|INC|EXC|AVG|SNGL|MULT|NORM|MATH|PRECISE|CEILING|INTL|LINEAR|ETS|TYPE";

/** Functions that read cells which Excel does not list as precedents: INDIRECT, OFFSET and any add-in's. */
const READS_UNSEEN_CELLS = new RegExp(
  String.raw`\b(INDIRECT|OFFSET|[A-Z]{2,}\.(?!(${BUILT_IN_ENDINGS})\()[A-Z]{3,}\w*)\(`,
  "i",
);

/** The formulas and inputs behind some targets, to tell an edit that matters from one that does not. */
export interface ModelSnapshot {
  areas: Address[];
  /** Changing cells, which are left out because they are ours to change. */
  except: Place[];
  /** Formulas count by their text, so RAND and NOW leave this as it is. Undefined if it cannot be read. */
  fingerprint: string | undefined;
  /** An edit anywhere might matter. */
  opaque: boolean;
}

export const UNKNOWN_MODEL: ModelSnapshot = { areas: [], except: [], fingerprint: "", opaque: true };

export function includesAny(areas: Address[], place: Place): boolean {
  return areas.some((area) => area.sheet === place.sheet && intersect(area, place));
}

/** The targets and goals of these cells, and everything that they refer to, if Excel will tell. */
export async function traceModel(
  { target, goal }: Subject,
  indexes?: number[],
): Promise<Address[] | undefined> {
  const part = (place: Place): Place[] =>
    indexes && indexes.length <= MAX_TRACED_CELLS && cellCount(place) > 1
      ? indexes.map((index) => cellOf(place, index))
      : [place];
  const places = [...part(target), ...(goal ? part(goal) : [])];
  const precedents = await readPrecedents(places);
  return precedents && [...places, ...precedents];
}

function onePerSheet(areas: Address[]): Address[] {
  const bounds = new Map<string | undefined, Address>();
  for (const area of areas) {
    bounds.set(area.sheet, { ...area, ...boundingArea(area, bounds.get(area.sheet) ?? area) });
  }
  return [...bounds.values()];
}

export async function snapshotModel(areas: Address[], except: Place[]): Promise<ModelSnapshot> {
  const toRead = areas.length > MAX_AREAS ? onePerSheet(areas) : areas;
  const readable = toRead.every((area) => cellCount(area) <= MAX_AREA_CELLS);
  const contents = readable ? await readContents(toRead) : undefined;
  const lines = contents?.flatMap(({ sheet, row, column, entries }) =>
    entries.flatMap((line, down) =>
      line.flatMap((entry, across) => {
        const cell = { sheet, row: row + down, column: column + across, rows: 1, columns: 1 };
        const ours = except.some((place) => includesAny([cell], place));
        return ours || entry === "" ? [] : [`${cell.row},${cell.column}:${entry}`];
      }),
    ),
  );
  const fingerprint = lines?.join("\n");
  return {
    areas,
    except,
    fingerprint,
    opaque: fingerprint === undefined || READS_UNSEEN_CELLS.test(fingerprint),
  };
}
