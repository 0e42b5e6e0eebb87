// VBScript.RegExp, and the objects that it gives.
import { budget } from "../../values/budget";
import { toBoolean, toLong, toText } from "../../values/convert";
import { invalidArgument } from "../../values/errors";
import { type Holder, journal } from "../../values/journal";
import { type Accessors, defineMembers, type Member, VbaObject } from "../../values/object";
import { long, type Value } from "../../values/value";
import { groupText, type Marks, matchesIn } from "./matcher";
import { compilePattern, type Pattern } from "./pattern";

/** A MatchCollection or SubMatches. */
class ResultList extends VbaObject {
  constructor(
    readonly typeName: string,
    private readonly className: string,
    readonly values: Value[],
  ) {
    super();
  }

  member(name: string): Member | undefined {
    return LIST_MEMBERS.get(name);
  }

  override isA(typeName: string): boolean {
    return typeName === this.className || super.isA(typeName);
  }

  override items(): Iterable<Value> {
    return this.values;
  }

  override contents(): Iterable<Value> {
    return this.values;
  }
}

const LIST_MEMBERS = defineMembers<ResultList>(
  {
    Count: ({ values }) => long(values.length),
    "Item(Index)": ({ values }, [index]) => {
      const at = toLong(index);
      if (at < 0 || at >= values.length) throw invalidArgument();
      return values[at];
    },
  },
  "Item",
);

class Match extends VbaObject {
  readonly typeName = "IMatch2";

  /** The first text is the whole match, and the others are those of the groups. */
  constructor(
    readonly start: number,
    readonly texts: (string | undefined)[],
  ) {
    super();
  }

  member(name: string): Member | undefined {
    return MATCH_MEMBERS.get(name);
  }

  override isA(typeName: string): boolean {
    return typeName === "match" || super.isA(typeName);
  }

  override contents(): Iterable<Value> {
    return this.texts;
  }
}

const MATCH_MEMBERS = defineMembers<Match>(
  {
    Value: ({ texts }) => texts[0],
    FirstIndex: ({ start }) => long(start),
    Length: ({ texts }) => long(texts[0]?.length ?? 0),
    SubMatches: ({ texts }) => new ResultList("ISubMatches", "submatches", texts.slice(1)),
  },
  "Value",
);

const [PATTERN, GLOBAL, IGNORE_CASE, MULTILINE] = [0, 1, 2, 3];

/** Code often makes a new RegExp with the same pattern in each call. */
const recentPatterns = new Map<string, Pattern>();
const MAX_RECENT_PATTERNS = 32;

export class VbaRegExp extends VbaObject implements Holder {
  readonly typeName = "IRegExp2";
  readonly slots: Value[] = ["", false, false, false];
  call = journal.call;

  member(name: string): Member | undefined {
    return MEMBERS.get(name);
  }

  override isA(typeName: string): boolean {
    return typeName === "regexp" || super.isA(typeName);
  }

  override contents(): Iterable<Value> {
    return this.slots;
  }

  get pattern(): Pattern {
    const [source, , ignoreCase, multiline] = this.slots as [string, boolean, boolean, boolean];
    const key = `${ignoreCase} ${multiline} ${source}`;
    const known = recentPatterns.get(key);
    if (known) return known;
    const pattern = compilePattern(source, ignoreCase, multiline);
    budget.spend(10 * (pattern.steps.length + source.length));
    if (recentPatterns.size >= MAX_RECENT_PATTERNS) recentPatterns.clear();
    recentPatterns.set(key, pattern);
    return pattern;
  }

  *matches(text: string): Iterable<Marks> {
    for (const marks of matchesIn(this.pattern, text)) {
      yield marks;
      if (!this.slots[GLOBAL]) return;
    }
  }

  execute(text: string): Value {
    const length = this.pattern.groups + 1;
    const matches = Array.from(this.matches(text), (marks) => {
      return new Match(
        marks[0] as number,
        Array.from({ length }, (_, group) => groupText(text, marks, group)),
      );
    });
    return new ResultList("IMatchCollection2", "matchcollection", matches);
  }

  replace(text: string, replacement: string): string {
    const { groups } = this.pattern;
    const parts = replacement.split(/(\$(?:[$&`']|\d\d?))/);
    let result = "";
    let from = 0;
    const append = (part: string): void => {
      budget.allocateText(result.length + part.length, part.length + 32);
      result += part;
    };
    for (const marks of this.matches(text)) {
      const [start = 0, end = 0] = marks;
      append(text.slice(from, start));
      parts.forEach((part, at) => append(at % 2 === 0 ? part : substituted(part, text, marks, groups)));
      from = end;
    }
    append(text.slice(from));
    return result;
  }
}

function substituted(token: string, text: string, marks: Marks, groups: number): string {
  if (token === "$$") return "$";
  if (token === "$`") return text.slice(0, marks[0]);
  if (token === "$'") return text.slice(marks[1]);
  if (token === "$&") return text.slice(marks[0], marks[1]);
  const length = Number(token.slice(1)) <= groups ? token.length : 2;
  const group = Number(token.slice(1, length));
  return group >= 1 && group <= groups ? (groupText(text, marks, group) ?? "") + token.slice(length) : token;
}

function setting(index: number, convert: (value: Value) => Value): Accessors<VbaRegExp> {
  return {
    get: ({ slots }) => slots[index],
    let: (regExp, value) => {
      journal.beforeWrite(regExp, index);
      regExp.slots[index] = convert(value);
    },
  };
}

const MEMBERS = defineMembers<VbaRegExp>({
  Pattern: setting(PATTERN, toText),
  Global: setting(GLOBAL, toBoolean),
  IgnoreCase: setting(IGNORE_CASE, toBoolean),
  Multiline: setting(MULTILINE, toBoolean),
  "Test(SourceString)": (regExp, [text]) =>
    !matchesIn(regExp.pattern, toText(text))[Symbol.iterator]().next().done,
  "Execute(SourceString)": (regExp, [text]) => regExp.execute(toText(text)),
  "Replace(SourceString, ReplaceVar)": (regExp, [text, replacement]) =>
    regExp.replace(toText(text), toText(replacement)),
});
