import { readdirSync, statSync } from "node:fs";
import path from "node:path";

const MACRO_WORKBOOK = /\.(xlsm|xltm|xlsb|xls)$/i;
const ANY_WORKBOOK = /\.(xlsm|xltm|xlsb|xls|xlsx)$/i;
/** Excel's lock files, and what is hidden. */
const IGNORED = /^(~\$|\.)/;

/** Links to folders are not followed, since they can lead in a circle. */
function filesIn(folder: string, wanted: RegExp): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    // Checking it as a file reports why it cannot be read.
    return [folder];
  }
  return entries
    .filter(({ name }) => !IGNORED.test(name))
    .sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
    .flatMap((entry) => {
      const inner = path.join(folder, entry.name);
      if (entry.isDirectory()) return filesIn(inner, wanted);
      return wanted.test(entry.name) ? [inner] : [];
    });
}

function isFolder(place: string): boolean {
  try {
    return statSync(place).isDirectory();
  } catch {
    return false;
  }
}

/** The files named, and the workbooks in the folders named. An .xlsx file calls code only from another file. */
export function filesToCheck(places: string[], hasOtherCode: boolean): string[] {
  const wanted = hasOtherCode ? ANY_WORKBOOK : MACRO_WORKBOOK;
  return [...new Set(places.flatMap((place) => (isFolder(place) ? filesIn(place, wanted) : [place])))];
}
