// Turns a pattern of VBScript's RegExp, which is that of JavaScript's third edition, into steps for the matcher.
import { VbaError } from "../../values/errors";

export type Step =
  /** Takes one character, which a sticky expression tests. */
  | { does: "take"; test: RegExp }
  /** Takes none: ^, $, \b or \B. */
  | { does: "assert"; test: RegExp }
  /** Goes on `first` steps ahead, and if that fails, `second` steps ahead. */
  | { does: "fork"; first: number; second: number }
  | { does: "jump"; by: number }
  /** Notes the position: at the edge of a group, or at the start of a turn of a loop. */
  | { does: "mark"; slot: number }
  /** Fails if nothing has been taken since the mark. */
  | { does: "progress"; slot: number }
  | { does: "repeatGroup"; group: number }
  | { does: "look"; steps: Step[]; negated: boolean };

export interface Pattern {
  steps: Step[];
  groups: number;
  /** Two for each group, group 0 among them, then one for each loop. */
  slots: number;
  ignoreCase: boolean;
}

const MAX_STEPS = 50_000;
const MAX_NESTING = 100;

const ESCAPE = String.raw`\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|0[0-7]{0,2}|\d+|[^])`;
const SET = String.raw`\[(?:\\[^]|[^\]\\])*\]`;
const TOKEN = new RegExp(String.raw`${ESCAPE}|${SET}|\((?:\?[^]?)?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[^]`, "g");
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,(\d*))?\})(\?)?$/;

const syntaxError = (): VbaError => new VbaError(5017, "Syntax error in regular expression");

function checkSize(size: number): void {
  if (size > MAX_STEPS) throw new VbaError(7, "This regular expression is too large", "refused");
}

class PatternParser {
  readonly groups: number;
  slots: number;
  private readonly tokens: string[];
  private at = 0;
  private opened = 0;

  constructor(
    source: string,
    private readonly flags: string,
  ) {
    this.tokens = source.match(TOKEN) ?? [];
    this.groups = this.tokens.filter((token) => token === "(").length;
    this.slots = 2 * this.groups + 2;
  }

  whole(): Step[] {
    const steps = this.alternatives(0);
    if (this.at < this.tokens.length) throw syntaxError();
    return steps;
  }

  private alternatives(depth: number): Step[] {
    if (depth > MAX_NESTING) throw syntaxError();
    const choices: Step[][] = [[]];
    let size = 0;
    for (
      let token = this.tokens[this.at];
      token !== undefined && token !== ")";
      token = this.tokens[this.at]
    ) {
      this.at++;
      const steps = token === "|" ? [] : this.repeated(this.atom(token, depth));
      if (token === "|") choices.push([]);
      for (const step of steps) choices.at(-1)?.push(step);
      checkSize((size += steps.length + 1));
    }
    let remaining = choices.reduce((total, { length }) => total + length + 2, -2);
    return choices.flatMap((steps, at): Step[] => {
      if (at === choices.length - 1) return steps;
      remaining -= steps.length + 2;
      return [
        { does: "fork", first: 1, second: steps.length + 2 },
        ...steps,
        { does: "jump", by: remaining + 1 },
      ];
    });
  }

  private atom(token: string, depth: number): Step[] {
    if (QUANTIFIER.test(token)) throw new VbaError(5018, "Unexpected quantifier");
    if (token === "[") throw new VbaError(5019, "Expected ']' in regular expression");
    if (token.startsWith("(")) return this.group(token, depth);
    const group = /^\\[1-9]/.test(token) ? Number(token.slice(1)) : Infinity;
    if (group <= this.groups) return [{ does: "repeatGroup", group }];
    // Only a line feed ends a line.
    const lines = this.flags.includes("m");
    const source = new Map([
      [".", "[^\\n]"],
      ["^", lines ? "(?<![^\\n])" : "(?<![^])"],
      ["$", lines ? "(?![^\\n])" : "(?![^])"],
    ]).get(token);
    try {
      const test = new RegExp(source ?? token, `y${this.flags}`);
      return [{ does: ["^", "$", "\\b", "\\B"].includes(token) ? "assert" : "take", test }];
    } catch {
      throw token.startsWith("[") ? new VbaError(5021, "Invalid range in character set") : syntaxError();
    }
  }

  private group(opener: string, depth: number): Step[] {
    if (!["(", "(?:", "(?=", "(?!"].includes(opener)) throw syntaxError();
    const slot = opener === "(" ? 2 * ++this.opened : 0;
    const steps = this.alternatives(depth + 1);
    if (this.tokens[this.at++] !== ")") throw new VbaError(5020, "Expected ')' in regular expression");
    if (slot) return [{ does: "mark", slot }, ...steps, { does: "mark", slot: slot + 1 }];
    return opener === "(?:" ? steps : [{ does: "look", steps, negated: opener === "(?!" }];
  }

  private repeated(steps: Step[]): Step[] {
    const [found, sign, from, comma, to, lazy] = QUANTIFIER.exec(this.tokens[this.at] ?? "") ?? [];
    if (!found) return steps;
    this.at++;
    const least = sign ? Number(sign === "+") : Number(from);
    const most = sign === "?" ? 1 : sign || to === "" ? Infinity : Number(comma ? to : from);
    if (most < least) throw syntaxError();
    checkSize((steps.length + 1) * (most === Infinity ? least + 1 : most));
    const fork = (skip: number): Step => ({ does: "fork", first: lazy ? skip : 1, second: lazy ? 1 : skip });
    const required = Array.from({ length: least }, () => steps).flat();
    if (most < Infinity) {
      const optional = Array.from({ length: most - least }, (_, at) => [
        fork((most - least - at) * (steps.length + 1)),
        ...steps,
      ]);
      return [...required, ...optional.flat()];
    }
    const slot = this.slots++;
    const alwaysTakes = steps.length === 1 && steps[0]?.does === "take";
    const turn: Step[] = alwaysTakes ? steps : [{ does: "mark", slot }, ...steps, { does: "progress", slot }];
    return [...required, fork(turn.length + 2), ...turn, { does: "jump", by: -turn.length - 1 }];
  }
}

export function compilePattern(source: string, ignoreCase: boolean, multiline: boolean): Pattern {
  checkSize(source.length);
  const parser = new PatternParser(source, `${ignoreCase ? "i" : ""}${multiline ? "m" : ""}`);
  const steps = parser.whole();
  return { steps, groups: parser.groups, slots: parser.slots, ignoreCase };
}
