import { getFormatDateInfo, tokenize, type Token } from "numfmt";

export const ISO_DATE = "yyyy-mm-dd";

const MOST_EXTRA_DECIMALS = 12;
const CLOCKS = [":mm", ":mm:ss", ":mm:ss.000"];

const isDigit = ({ type }: Token): boolean => ["ZERO", "HASH", "QMARK"].includes(type);

function sectionsOf(pattern: string): Token[][] {
  const sections: Token[][] = [[]];
  for (const token of tokenize(pattern)) {
    if (token.type === "BREAK") sections.push([]);
    else sections.at(-1)?.push(token);
  }
  return sections;
}

const textOf = (tokens: Token[]): string => tokens.map(({ raw }) => raw).join("");

function withDecimals(section: Token[], extra: number): string {
  const exponent = section.findIndex(({ type }) => type === "EXP");
  const mantissa = exponent < 0 ? section : section.slice(0, exponent);
  const end = mantissa.findLastIndex((token) => isDigit(token) || token.type === "POINT") + 1;
  if (end === 0) return textOf(section);
  const point = mantissa.some(({ type }) => type === "POINT") ? "" : ".";
  return textOf(section.slice(0, end)) + point + "0".repeat(extra) + textOf(section.slice(end));
}

/** The part of a number format that shows positive numbers. */
export function firstSection(pattern: string): string {
  return textOf(sectionsOf(pattern)[0] ?? []);
}

/** A number format, and then ever finer ones of the same look. */
export function finerNumbers(pattern: string): string[] {
  const sections = sectionsOf(pattern);
  const finer = Array.from({ length: MOST_EXTRA_DECIMALS }, (_, at) =>
    sections.map((section) => withDecimals(section, at + 1)).join(";"),
  );
  return [pattern, ...finer];
}

export function finerDates(pattern: string): string[] {
  const { type, year, month, day } = getFormatDateInfo(pattern);
  const wholeDay = type === "date" && year && month && day ? firstSection(pattern) : ISO_DATE;
  return [pattern, wholeDay, ...CLOCKS.map((clock) => `${wholeDay} hh${clock}`)];
}

export function finerTimes(pattern: string): string[] {
  return [pattern, ...CLOCKS.map((clock) => `[h]${clock}`)];
}

/** Excel reports Short Date as m/d/yyyy in every country, and shows it in the local way. */
export function withLocalDate(pattern: string, shortDatePattern: string): string {
  const local = shortDatePattern.toLowerCase().replaceAll("'", '"');
  return local && /^m\/d\/yyyy( h:mm)?$/.test(pattern) ? pattern.replace("m/d/yyyy", () => local) : pattern;
}
