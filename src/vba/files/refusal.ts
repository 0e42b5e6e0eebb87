export type Cause = "encrypted" | "damaged" | "tooLarge" | "noMacros" | "unknownKind";

export const MEGABYTE = 2 ** 20;

/** Ends the reading of a file. Its message completes a sentence that begins with the file's name. */
export class Unreadable extends Error {
  constructor(
    readonly kind: Cause,
    predicate: string,
  ) {
    super(predicate);
  }
}

export function damaged(detail: string): Unreadable {
  return new Unreadable("damaged", `is damaged: ${detail}. Open it in Excel and save it again.`);
}

export function tooLarge(what: string, limit: number): Unreadable {
  return new Unreadable("tooLarge", `is too large: ${what} more than ${limit / MEGABYTE} MB.`);
}

export function encrypted(): Unreadable {
  return new Unreadable(
    "encrypted",
    "is encrypted. Save a copy as .xlsm, with no password or sensitivity label, and choose that.",
  );
}

/** Reading past the end of a view is how a record that was cut short shows. */
export function asUnreadable(error: unknown): Unreadable {
  if (error instanceof Unreadable) return error;
  if ((error as Error).name === "RangeError") return damaged("a record is cut short");
  throw error;
}

/** For what the rest of a file can do without. */
export function unlessUnreadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    asUnreadable(error);
    return undefined;
  }
}
