const MINUS_SIGNS = /[\u2010-\u2015\u2212]/g;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;

const CURRENCY = /(?<=^[+-]?)\s*\p{Sc}\s*|\s*\p{Sc}\s*$/u;

/** Groups of three, or Indian groups of two before the last. */
const GROUPED = /^[1-9]\d{0,2}(?:(?:_\d{3})+|(?:_\d{2})+_\d{3})$/;

/** Without what pasting and other keyboards bring in, and without a leading "=". */
export function tidy(typed: string): string {
  return typed
    .normalize("NFKC")
    .replace(INVISIBLE, "")
    .replace(MINUS_SIGNS, "-")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^= ?/, "");
}

/**
 * Reads a number as people type one: `5%`, `1,5` where the comma is the decimal mark, `$1,200.50`, `(300)`,
 * `1 000`, `2e-3`. Undefined for anything else, and for marks that could be read in two ways.
 */
export function parseTypedNumber(typed: string, decimalSeparator: string): number | undefined {
  const text = tidy(typed);
  const bracketed = /^\((.*)\)$/.exec(text)?.[1];
  const [, sign, digits = "", exponent = "0", percent] =
    /^([+-]?)\s*([\d.,'’ ]*?)(?:e([+-]?\d{1,4}))?\s*(%?)$/i.exec(
      (bracketed ?? text).replace(CURRENCY, "").trim(),
    ) ?? [];

  const [whole = "", fraction = "", ...more] = digits.split(decimalSeparator);
  const [groupMark = " "] = /[.,'’]/.exec(whole) ?? [];
  const groups = whole.replaceAll(groupMark, "_");
  const wellFormed =
    (/^\d*$/.test(whole) || GROUPED.test(groups)) && /^\d*$/.test(fraction) && more.length === 0;
  if (!wellFormed || whole + fraction === "" || (bracketed !== undefined && sign)) return undefined;

  // Shifting the exponent keeps 0.07% exact, where dividing by 100 would not.
  const size = Number(
    `${groups.replaceAll("_", "") || 0}.${fraction}e${Number(exponent) - (percent ? 2 : 0)}`,
  );
  if (!Number.isFinite(size)) return undefined;
  return sign === "-" || bracketed !== undefined ? 0 - size : size;
}
