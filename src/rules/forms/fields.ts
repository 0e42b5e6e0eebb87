import { cellCount } from "../../excel/address";
import { resolveReference, type Resolved, type Unresolved } from "../../excel/model/references";
import type { Role } from "../store/anchors";
import type { Rule } from "../store/schema";
import { parseTypedNumber } from "./typedNumber";

const MAX_FIELD_LENGTH = 255;

/** What is wrong with a form, by field. */
export type Problems = Record<string, string>;

type Common = "version" | "id" | "created" | "name" | "paused" | "labels";

/** The fields that only rules of this kind have. */
export type Own<Kind extends Rule["kind"]> = Omit<Extract<Rule, { kind: Kind }>, Common>;

function explain({ missing, name }: Unresolved): string {
  switch (missing) {
    case "sheet":
      return `There is no sheet called “${name}”.`;
    case "name":
      return `“${name}” is neither an address, such as B4, nor a name in this workbook.`;
    case "cells":
      return `The name “${name}” does not stand for cells.`;
    case "table":
      return `There is no table called “${name}”.`;
    case "column":
      return `The table has no column called “${name}”.`;
  }
}

/** Reads a form field by field, and gathers the ranges that it names and the problems that it has. */
export class Fields {
  readonly problems: Problems = {};
  readonly ranges = new Map<Role, Resolved>();

  constructor(readonly decimalSeparator: string) {}

  /** The first problem with a field is the one to show. */
  refuse(field: string, problem: string): undefined {
    this.problems[field] ??= problem;
    return undefined;
  }

  text(field: string, typed: string): string {
    if (typed.length <= MAX_FIELD_LENGTH) return typed.trim();
    return this.refuse(field, `Use at most ${MAX_FIELD_LENGTH} characters.`) ?? "";
  }

  /** Undefined when it is empty. */
  number(field: string, typed: string): number | undefined {
    const text = this.text(field, typed);
    if (text === "") return undefined;
    const example = `1${this.decimalSeparator}5`;
    return (
      parseTypedNumber(text, this.decimalSeparator) ??
      this.refuse(field, `Enter a number, such as ${example} or 5%.`)
    );
  }

  async range(
    role: Role,
    typed: string,
    maxCells = Infinity,
    field: string = role,
  ): Promise<Resolved | undefined> {
    const text = this.text(field, typed).replace(/^=\s*/, "");
    if (text === "") return this.refuse(field, "Enter an address or a name, or use the selection.");
    const found = await resolveReference(text);
    if ("missing" in found) return this.refuse(field, explain(found));
    const cells = cellCount(found.place);
    if (cells > maxCells) {
      return this.refuse(
        field,
        `That is ${cells.toLocaleString("en-US")} cells. The limit is ${maxCells.toLocaleString("en-US")}.`,
      );
    }
    this.ranges.set(role, found);
    return found;
  }
}
