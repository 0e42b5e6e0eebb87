import type { DateConventions } from "../../excel/model/dateConventions";
import { tidy } from "./typedNumber";
import { CLOCK, parseTypedTime } from "./typedTime";

const DAY_MS = 86_400_000;
const YEAR_2000_FROM_1900 = 36_526;

/** Excel takes 30 for 1930, which a model seldom means. */
const LAST_SHORT_YEAR = 29;

export type TypedDate = { serial: number } | { problem: string };

type Parts = [year: string, month: string, day: string];
type Problem = { problem: string };

const NO_YEAR = { problem: "Give the year with four digits, as in 2026-06-04." };
const TIME_AT_END = new RegExp(`(?:(?<=\\d)t|,? (?:at )?)(${CLOCK})( ?(?:z|utc|gmt|[+-]\\d\\d:?\\d\\d))?$`);

const plain = (text: string): string => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");

/** Which month or weekday a word names or abbreviates, in English or in the workbook's language. */
function indexOfName(word: string, unit: "month" | "weekday", culture: string): number | undefined {
  const languages = ["en", /^[a-z]{2,3}\b/i.exec(culture)?.[0] ?? "en"];
  const found = new Set<number>();
  for (const language of word.length >= 3 ? languages : []) {
    const names = new Intl.DateTimeFormat(language, { [unit]: "long", timeZone: "UTC", calendar: "gregory" });
    for (let at = 0; at < 12; at += 1) {
      const moment = new Date(unit === "month" ? Date.UTC(2000, at) : Date.UTC(2000, 0, 1 + at));
      if (plain(names.format(moment)).startsWith(word)) found.add(unit === "month" ? at : moment.getUTCDay());
    }
  }
  return found.size === 1 ? [...found][0] : undefined;
}

function isoOf([year, month, day]: Parts): string {
  return `${year.padStart(4, "20")}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}

/** Undefined for a day that the calendar lacks. */
function timeOf(parts: Parts): number | undefined {
  const time = Date.parse(isoOf(parts));
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(isoOf(parts)) ? time : undefined;
}

function partsInDigits(text: string, { shortDatePattern }: DateConventions): Parts | Problem | undefined {
  const [, a = "", mark, b = "", c] =
    /^(\d{1,4}) ?([-/.]) ?(\d{1,4})(?: ?\2 ?(\d{1,4})\.?)?$/.exec(text) ?? [];
  if (!mark || (c === undefined && mark === ".")) return undefined;
  if (c === undefined) {
    if (a.length === 4 || b.length === 4) return a.length === 4 ? [a, b, "1"] : [b, a, "1"];
    return { problem: "Enter a fraction as a decimal number, and a date with its year." };
  }
  const first = /[ymd]/i.exec(shortDatePattern)?.[0].toLowerCase();
  const dayFirst: Parts = [c, b, a];
  const monthFirst: Parts = [c, a, b];
  if (a.length > 2 || (first === "y" && c.length <= 2)) return [a, b, c];
  // Those who write dots put the day first, whatever their Excel does.
  const local = first === "d" ? dayFirst : first === "m" && mark !== "." ? monthFirst : undefined;
  if (c.length <= 2) return local ?? NO_YEAR;
  const possible = [dayFirst, monthFirst].filter((parts) => timeOf(parts) !== undefined);
  if (local && possible.includes(local)) return local;
  if (possible.length < 2 || Number(a) === Number(b)) return possible[0] ?? dayFirst;
  return { problem: `That could be ${isoOf(dayFirst)} or ${isoOf(monthFirst)}. Enter one of the two.` };
}

function partsInWords(text: string, { culture }: DateConventions): Parts | Problem | undefined {
  const spaced = text.replace(/(?<=\d)(st|nd|rd|th|er)\b/g, "");
  if (/[^\p{L}\d ,./-]/u.test(spaced)) return undefined;
  const words = (spaced.match(/\p{L}+/gu) ?? []).filter((word) => !["of", "de", "the"].includes(word));
  const [weekday, ...more] = words.slice(0, -1);
  const month = indexOfName(words.at(-1) ?? "", "month", culture);
  const numbers = spaced.match(/\d+/g) ?? [];
  const hasOtherWords =
    more.length > 0 || (weekday && indexOfName(weekday, "weekday", culture) === undefined);
  const [a, b] = numbers;
  if (month === undefined || hasOtherWords || a === undefined || numbers.length > 2) return undefined;
  if (a.length === 4) return [a, String(month + 1), b ?? "1"];
  return b === undefined ? NO_YEAR : [b, String(month + 1), a];
}

function serialOf(parts: Parts, typed: string, { year2000 }: DateConventions): TypedDate {
  const [year] = parts;
  if (year.length !== 4 && (year.length !== 2 || Number(year) > LAST_SHORT_YEAR)) return NO_YEAR;
  const time = timeOf(parts);
  if (time === undefined) return { problem: `There is no date “${typed}”.` };
  const firstYear = year2000 === YEAR_2000_FROM_1900 ? 1900 : 1904;
  if (time < Date.UTC(firstYear, 0)) return { problem: `This workbook's dates begin in ${firstYear}.` };
  // Excel counts a 29 February 1900 that never was.
  const beforeLeapDay = time < Date.UTC(1900, 2) ? 1 : 0;
  return { serial: year2000 + (time - Date.UTC(2000, 0)) / DAY_MS - beforeLeapDay };
}

/** Whether it is worth asking Excel for its conventions. No address or name passes, but for `Q1 plan!B4`. */
export function mayBeDate(typed: string): boolean {
  return /^(?=.*\d)(\d|\p{L}+\.?[ ,/-])[^![]*$/u.test(tidy(typed));
}

/**
 * Reads `2026-06-04`, `4/6/2026` in the workbook's order, `4 June 2026` or `Jun 2026`, with or without a time.
 * Undefined for what looks like no date.
 */
export function parseTypedDate(typed: string, conventions: DateConventions): TypedDate | undefined {
  const text = plain(tidy(typed)).replace(/^(\d+)年(\d+)月(\d+)日/, "$1-$2-$3");
  const ending = TIME_AT_END.exec(text);
  const day = text.slice(0, ending?.index);
  const parts = partsInDigits(day, conventions) ?? partsInWords(day, conventions);
  if (!parts || "problem" in parts) return parts;
  const date = serialOf(parts, tidy(typed), conventions);
  const time = parseTypedTime(ending?.[1] ?? "", ".");
  if (!time || "problem" in date) return date;
  if ("problem" in time) return time;
  if (ending?.at(-1)) return { problem: "Excel's times have no time zone. Leave it out." };
  return time.days > 1 ? { problem: "A day has 24 hours." } : { serial: date.serial + time.days };
}
