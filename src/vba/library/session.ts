// What the library remembers: Err, the log and the state of Rnd.
import type { LogEntry } from "../types";
import { now, SECONDS_PER_DAY } from "../values/calendar";
import { optional, toDouble, toLong, toText } from "../values/convert";
import { describeError, invalidArgument, VbaError } from "../values/errors";
import { journal } from "../values/journal";
import { type Accessors, defineMembers, type Member, plain, VbaObject } from "../values/object";
import { ErrorValue, isDate, long, MISSING, type Value } from "../values/value";
import { type Builtin, defineFunctions } from "./builtin";

const MAX_LOG_ENTRIES = 100;
const MAX_LOG_TEXT = 1024;

class RaisedError extends VbaError {}

class ErrObject extends VbaObject {
  readonly typeName = "ErrObject";
  number = 0;
  description = "";
  source = "";
  helpFile = "";
  helpContext = 0;
  lineNumber = 0;

  member(name: string): Member | undefined {
    return ERR_MEMBERS.get(name);
  }

  take(error: VbaError, lineNumber: number): void {
    const { number, description, source } = error;
    // Our messages may add a detail after VBA's words, and code that reads them expects VBA's alone.
    const hasDetail = !(error instanceof RaisedError) && description.startsWith(`${describeError(number)}: `);
    this.number = number;
    this.description = hasDetail ? describeError(number) : description;
    this.source = source;
    this.lineNumber = lineNumber;
  }

  clear(): void {
    this.number = this.helpContext = this.lineNumber = 0;
    this.description = this.source = this.helpFile = "";
  }

  /** What is left out stays as it is, unless Err has been cleared. */
  raise([given, source, description]: Value[]): never {
    const number = toLong(given);
    if (number === 0) throw invalidArgument();
    const fallback = this.description || (number < 0 ? "Automation error" : describeError(number));
    const error = new RaisedError(number, optional(description, toText, fallback));
    error.source = optional(source, toText, this.source || error.source);
    throw error;
  }
}

const textProperty = (name: "description" | "source" | "helpFile"): Accessors<ErrObject> => ({
  get: (error: ErrObject): Value => error[name],
  let: (error: ErrObject, value: Value): void => void (error[name] = toText(value)),
});

const numberProperty = (name: "number" | "helpContext"): Accessors<ErrObject> => ({
  get: (error: ErrObject): Value => long(error[name]),
  let: (error: ErrObject, value: Value): void => void (error[name] = toLong(value)),
});

const ERR_MEMBERS = defineMembers<ErrObject>(
  {
    Number: numberProperty("number"),
    Description: textProperty("description"),
    Source: textProperty("source"),
    HelpFile: textProperty("helpFile"),
    HelpContext: numberProperty("helpContext"),
    LastDllError: () => long(0),
    Clear: (error) => void error.clear(),
    "Raise(Number, Source?, Description?, HelpFile?, HelpContext?)": (error, args) => error.raise(args),
  },
  "Number",
);

const FIRST_SEED = 0x50000;
const SEEDS = 2 ** 24;

export class Session {
  readonly error = new ErrObject();
  log: LogEntry[] = [];
  seed = FIRST_SEED;

  begin(): void {
    const { seed } = this;
    journal.record(() => (this.seed = seed));
    this.error.clear();
    this.log = [];
  }

  reset(): void {
    this.seed = FIRST_SEED;
  }

  /** Keeps a call's last entries. */
  write(source: LogEntry["source"], parts: string[]): void {
    const text = parts
      .map((part) => part.slice(0, MAX_LOG_TEXT))
      .join("")
      .slice(0, MAX_LOG_TEXT);
    if (
      this.log.push({ source, text: source === "MsgBox" ? text : text.replace(/^ | $/g, "") }) >
      MAX_LOG_ENTRIES
    )
      this.log.shift();
  }
}

/** As Debug.Print writes it: a number has a space after it, and one before it in place of a sign. */
export function printed(value: Value): string {
  const given = plain(value);
  if (given === null) return "Null";
  if (given instanceof ErrorValue) return `Error ${given.code}`;
  const text = toText(given);
  if (typeof given !== "number" && (typeof given !== "object" || isDate(given))) return text;
  return `${text.startsWith("-") ? "" : " "}${text} `;
}

const bits = new DataView(new ArrayBuffer(8));

/** VBA's own generator, so that a seeded sequence is the one that Excel gives. */
function random(session: Session, number = 1): number {
  if (number < 0) {
    bits.setFloat32(0, number);
    session.seed = (bits.getUint32(0) + bits.getUint8(0)) % SEEDS;
  }
  if (number !== 0) session.seed = (Math.imul(session.seed, 0x43fd43fd) + 0xc39ec3) & (SEEDS - 1);
  return session.seed / SEEDS;
}

function randomize(session: Session, number: Value): void {
  bits.setFloat64(0, optional(number, toDouble, (now() % 1) * SECONDS_PER_DAY));
  session.seed = ((bits.getUint16(0) ^ bits.getUint16(2)) << 8) | (session.seed & 0xff);
}

const OK = 1;

export const sessionFunctions = (session: Session): Builtin[] =>
  defineFunctions({
    "Rnd(Number?: Single): Single": (number?: number) => random(session, number),
    "Randomize(Number?)": (number: Value) => randomize(session, number),
    "Erl(): Long": () => session.error.lineNumber,
    "Error(ErrorNumber?): String|Null": (number: Value) => {
      if (number === MISSING) return session.error.description;
      return toLong(number) === 0 ? "" : describeError(toLong(number));
    },
    "MsgBox(Prompt: String, Buttons?: Long, Title?, HelpFile?, Context?): Long": (prompt: string) => {
      session.write("MsgBox", [prompt]);
      return OK;
    },
    "Debug.Assert(Condition)": () => undefined,
  });
