// The only objects that New and CreateObject can make, beside the project's own classes.
import { BYTES_PER_CONTAINER } from "../values/array";
import { budget } from "../values/budget";
import { refusal, type VbaError } from "../values/errors";
import type { VbaObject } from "../values/object";
import type { Value } from "../values/value";
import { Collection } from "./collection";
import { Dictionary } from "./dictionary";
import { VbaRegExp } from "./regExp";

const CLASSES = new Map<string, new () => VbaObject>(
  Object.entries({ collection: Collection, dictionary: Dictionary, regexp: VbaRegExp }),
);

const PROGRAM_IDS = new Map([
  ["scripting.dictionary", "dictionary"],
  ["vbscript.regexp", "regexp"],
]);

export function creatable(key: string): (() => VbaObject) | undefined {
  const Class = CLASSES.get(key);
  return (
    Class &&
    (() => {
      budget.allocate(BYTES_PER_CONTAINER);
      return new Class();
    })
  );
}

export const newObjectRefusal = (name: string): VbaError =>
  refusal(
    `New ${name} is not available: code here can make a Collection, a Dictionary, a RegExp and its own classes`,
  );

const otherProgram = (id: string): VbaError =>
  refusal(
    `CreateObject("${id.slice(0, 80)}") is not available: code here can make only Scripting.Dictionary and VBScript.RegExp`,
  );

const makerOf = (id: string): (() => VbaObject) | undefined =>
  creatable(PROGRAM_IDS.get(id.toLowerCase()) ?? "");

/** For an id that is known when the code is compiled. */
export const createObjectRefusal = (id: Value): (() => VbaError) | undefined =>
  typeof id === "string" && !makerOf(id) ? () => otherProgram(id) : undefined;

export function createObject(id: string): VbaObject {
  const make = makerOf(id);
  if (!make) throw otherProgram(id);
  return make();
}
