// Dates as text, with the settings of US English.
import {
  type DateParts,
  dateParts,
  dayNumber,
  daysInMonth,
  fromSeconds,
  fullYear,
  MONTH_NAMES,
  now,
  SECONDS_PER_DAY,
  serialOf,
  toSeconds,
} from "./calendar";

export const twoDigits = (number: number): string => String(number).padStart(2, "0");

export const timeText = ({ hour, minute, second }: DateParts): string =>
  `${hour % 12 || 12}:${twoDigits(minute)}:${twoDigits(second)} ${hour < 12 ? "AM" : "PM"}`;

export function dateText(serial: number): string {
  const parts = dateParts(serial);
  const { year, month, day } = parts;
  const time = timeText(parts);
  if (dayNumber(serial) === 0) return time;
  return `${month}/${day}/${year}${toSeconds(serial) % SECONDS_PER_DAY === 0 ? "" : ` ${time}`}`;
}

const MAX_DATE_LENGTH = 100;
const TIME = /(?<![\d.])(\d+)(?:\s*[:.]\s*(\d+)(?:\s*[:.]\s*(\d+))?\s*(?:([ap])m?\b)?|\s*([ap])m?\b)/;

function secondsOf([, hours, minutes = "0", seconds = "0", half, halfAlone]: RegExpExecArray): number {
  let hour = Number(hours);
  if (hour > 23 || Number(minutes) > 59 || Number(seconds) > 59) return NaN;
  if ((half ?? halfAlone) === "p" && hour < 12) hour += 12;
  if ((half ?? halfAlone) === "a" && hour === 12) hour = 0;
  return hour * 3600 + Number(minutes) * 60 + Number(seconds);
}

function validDay([year = NaN, month = NaN, day = NaN]: (number | undefined)[]): number | undefined {
  const full = fullYear(year);
  const valid = full <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(full, month);
  return valid ? serialOf(full, month, day) : undefined;
}

/** The ways to read the numbers as year, month and day, in the order that VBA tries them. */
function readings(numbers: number[], month: number | undefined): (number | undefined)[][] {
  const [a, b, c] = numbers;
  const thisYear = dateParts(now()).year;
  // prettier-ignore
  switch (month === undefined ? numbers.length : -numbers.length) {
    case 3: return [[c, a, b], [a, b, c], [c, b, a]];
    case 2: return [[thisYear, a, b], [thisYear, b, a], [b, a, 1], [a, b, 1]];
    case -2: return [[b, month, a], [a, month, b]];
    case -1: return [[thisYear, month, a], [a, month, 1]];
    default: return [];
  }
}

function parseDay(text: string): number | undefined {
  if (/[^a-z\d\s,/-]/.test(text)) return undefined;
  const [word, ...moreWords] = text.match(/[a-z]+/g) ?? [];
  const isNamed = (name: string): boolean =>
    word !== undefined && word.length >= 3 && name.toLowerCase().startsWith(word);
  const month = word === undefined ? undefined : MONTH_NAMES.findIndex(isNamed) + 1;
  if (month === 0 || moreWords.length > 0) return undefined;
  const numbers = (text.match(/\d+/g) ?? []).map(Number);
  return readings(numbers, month)
    .map(validDay)
    .find((day) => day !== undefined);
}

export function parseDate(text: string): number | undefined {
  if (text.length > MAX_DATE_LENGTH) return undefined;
  const lower = text.toLowerCase();
  const time = TIME.exec(lower);
  const rest = (time ? lower.replace(TIME, " ") : lower).trim();
  const seconds = time ? secondsOf(time) : 0;
  const day = time && rest === "" ? 0 : parseDay(rest);
  return day === undefined || Number.isNaN(seconds)
    ? undefined
    : fromSeconds(day * SECONDS_PER_DAY + seconds);
}
