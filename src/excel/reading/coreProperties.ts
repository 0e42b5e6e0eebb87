import { strFromU8, unzipSync } from "fflate";

const CORE_PROPERTIES = "docProps/core.xml";

export interface FileDates {
  saved?: Date;
  printed?: Date;
}

/** The dates in the core properties of a zipped workbook. */
export function datesInFile(bytes: Uint8Array): FileDates {
  const core = unzipSync(bytes, { filter: ({ name }) => name === CORE_PROPERTIES })[CORE_PROPERTIES];
  const xml = core ? strFromU8(core) : "";
  const dateOf = (element: string): Date | undefined => {
    const [, written = ""] = new RegExp(`<(?:\\w+:)?${element}\\b[^>]*>([^<]*)<`).exec(xml) ?? [];
    const date = new Date(written.trim());
    // Some programs write the year 1601 for "never". An invalid date fails this test too.
    return date.getFullYear() >= 1900 ? date : undefined;
  };
  return { saved: dateOf("modified"), printed: dateOf("lastPrinted") };
}
