import { isTooLongForExcel, toAsciiDigits } from "./digits";

export type DecimalMark = "." | ",";

/** The only decimal mark to accept, or the one to prefer where a number's shape allows both. */
export type MarkRule = { only: DecimalMark } | { preferred: DecimalMark };

interface Reading {
  end: number;
  value: number;
  /** Its digits, where the whole part has more than Excel keeps. */
  longText?: string;
}

/** Other spellings of the signs that the patterns below look for. */
const SPELLINGS: [RegExp, string][] = [
  [/[\u200B-\u200F\u202A-\u202E\u2066-\u2069\u061C\uFEFF]/g, ""],
  [/[−–‐‑‒﹣－]/g, "-"],
  [/[\u2007\u2009\u202F]/g, "\u00A0"],
  [/[’ʼ٬]/g, "'"],
  [/[．٫]/g, "."],
  [/，/g, ","],
  [/[％٪]/g, "%"],
  [/（/g, "("],
  [/）/g, ")"],
];

const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}`;
const DRESSING = String.raw`[\s\p{Sc}()+%-]*`;

/** A mark opens a number only where it ends no word or number: ".5", but not "No.5". */
const START = /\d|(?<![\p{L}\p{N}.,])[.,]\d/gu;
const EXPONENT = /[eE]([+-]?\d{1,4})(?!\d)/y;
/** Accountants put the sign outside the bracket: (12.5)%. */
const PERCENT = /\s?%|(?<=\(\s*[^()]{1,60})\s*\)\s?%/y;
const SIGN_BEFORE = new RegExp(
  String.raw`(?<=(?<![\p{L}\p{N}])-(?:${CURRENCY}\s?)?|^\s*-\s*(?:(?:${CURRENCY}|[A-Z]{3})\s*)?)`,
  "uy",
);
const SIGN_AFTER = /\s*(?:\p{Sc}\s*)?-$/uy;
const BRACKETS = /^([^()]*)\([^()]*\)([^()]*)$/;
const CURRENCY_SYMBOL = new RegExp(String.raw`^(?:${CURRENCY}|(?:kr|Kr|Fr|Rs|Ft|zł|Kč)\.?)?$`, "u");
const BARE_NUMBER = new RegExp(
  String.raw`^${DRESSING}[.,]?\d(?:[\d.,'\s]*\d)?(?:e[+-]?\d+)?${DRESSING}$`,
  "iu",
);

/** Thousands, or India's lakhs and crores, set apart by one of `marks` throughout. */
function grouped(marks: string): string {
  return [...marks]
    .map(
      (mark) =>
        String.raw`[1-9](?:\d{0,2}(?:[${mark}]\d{3}){1,40}|\d?(?:[${mark}]\d\d){1,40}[${mark}]\d{3})(?!\d)`,
    )
    .join("|");
}

/** The digits and marks of a number whose decimal mark is `mark`. */
function shapeWith(mark: DecimalMark, other: DecimalMark): RegExp {
  // A mark that is repeated, as in 1.2.3 or 1,2,3, sets numbers apart and is no decimal mark.
  const decimals = String.raw`[${mark}]\d+(?![${mark}]?\d)`;
  const shapes = [
    `(?:${grouped(`${other}'\u00A0`)})(?:${decimals})?`,
    `(?:${grouped(" ")})${decimals}`,
    `(?=[1-9])(?<=^${DRESSING})(?:${grouped(" ")})(?=${DRESSING}$)`,
    String.raw`(?<!\d[${mark}])\d*${decimals}`,
    String.raw`\d+`,
  ];
  return new RegExp(shapes.join("|"), "uy");
}

const SHAPES = { ".": shapeWith(".", ","), ",": shapeWith(",", ".") };

function normalize(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.trim();
  return SPELLINGS.reduce((result, [from, to]) => result.replace(from, to), toAsciiDigits(text)).trim();
}

function matchAt(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index;
  return pattern.exec(text);
}

/** An E after a long run of digits, or one that takes the number out of range, belongs to a code such as 123456E7. */
function exponentAt(text: string, index: number, digits: string): RegExpExecArray | null {
  const found = /^\d{4,}$/.test(digits) ? null : matchAt(EXPONENT, text, index);
  if (!found) return null;
  const value = Number(digits + found[0]);
  return Number.isFinite(value) && (value !== 0 || Number(digits) === 0) ? found : null;
}

function readWith(mark: DecimalMark, text: string, start: number): Reading | undefined {
  const [written] = matchAt(SHAPES[mark], text, start) ?? [];
  if (!written) return undefined;
  const parts = written.split(mark).map((part) => part.replace(/\D/g, ""));
  const digits = parts.join(".");
  const [power = "", exponent = "0"] = exponentAt(text, start + written.length, digits) ?? [];
  const [percent = ""] = matchAt(PERCENT, text, start + written.length + power.length) ?? [];
  return {
    end: start + written.length + power.length + percent.length,
    // Moving the exponent, unlike dividing by 100, rounds only once.
    value: Number(`${digits}e${Number(exponent) - (percent ? 2 : 0)}`),
    longText: isTooLongForExcel(parts[0] ?? "") ? parts.join(mark) + power + (percent && "%") : undefined,
  };
}

/** Of the two marks, the one that makes sense of more of the text wins. */
function readAt(text: string, start: number, rule: MarkRule): Reading | undefined {
  if ("only" in rule) return readWith(rule.only, text, start);
  const preferred = readWith(rule.preferred, text, start);
  // A comma before digits is punctuation, unless commas are what the user writes decimals with.
  if (text[start] === ",") return preferred;
  const other = readWith(rule.preferred === "." ? "," : ".", text, start);
  return (other?.end ?? 0) > (preferred?.end ?? 0) ? other : preferred;
}

/** Whether the text is in brackets, but for its currency and a percent sign. */
function isBracketed(text: string): boolean {
  const isCurrency = (word: string): boolean =>
    CURRENCY_SYMBOL.test(word) ||
    (/^[A-Z]{3}$/.test(word) && Intl.supportedValuesOf("currency").includes(word));
  return (
    BRACKETS.exec(text)
      ?.slice(1)
      .join(" ")
      .split(/[\s%]+/)
      .every(isCurrency) ?? false
  );
}

/** Every number in a text, as a person reads it. One whose whole digits Excel could not keep stays text. */
export function readNumbers(written: string, rule: MarkRule): (number | string)[] {
  const text = normalize(written);
  const found: (Reading & { negative: boolean })[] = [];
  for (let next = matchAt(START, text, 0); next;) {
    const reading = readAt(text, next.index, rule);
    if (reading) {
      const sign = matchAt(SIGN_BEFORE, text, next.index) ?? matchAt(SIGN_AFTER, text, reading.end);
      found.push({ ...reading, negative: sign !== null });
    }
    next = matchAt(START, text, reading?.end ?? next.index + 1);
  }
  const bracketed = found.length === 1 && isBracketed(text);
  return found.map(({ value, longText, negative }) => {
    if (value === 0 || !(negative || bracketed)) return longText ?? value;
    return longText ? `-${longText}` : -value;
  });
}

/** Whether the preferred mark can change what `readNumbers` finds, as it does in "1,234". */
export function mayNeedSeparator(text: string): boolean {
  return /\d[.,]\d{3}(?!\d)|(?<!\d),\d/.test(normalize(text));
}

/** Whether a text holds only digits and what dresses a number: signs, marks and currency symbols. */
export function isBareNumber(text: string): boolean {
  return BARE_NUMBER.test(normalize(text));
}
