import { tidy } from "./typedNumber";

const DAY_SECONDS = 86_400;

/** A time of day, or a length of time, in days. `inUnits`: it was given in hours, minutes or seconds by name. */
export type TypedTime = { days: number; inUnits?: boolean } | { problem: string };

/** 14:30, 36:00:05.5, 2:30 pm or 3pm. */
export const CLOCK = /(\d+)(?::(\d{1,2})(?::(\d{1,2}(?:[.,]\d+)?))?(?: ?([ap])\.? ?m\.?)?| ?([ap])\.? ?m\.?)/i
  .source;

const UNITS: [RegExp, seconds: number][] = [
  [/^(w|wks?|weeks?)$/, 7 * DAY_SECONDS],
  [/^(d|days?)$/, DAY_SECONDS],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(s|secs?|seconds?)$/, 1],
];

function parseClock(text: string): TypedTime | undefined {
  const [, hours, minutes = "0", seconds = "0", ...halves] = new RegExp(`^${CLOCK}$`, "i").exec(text) ?? [];
  if (hours === undefined) return undefined;
  const half = halves.find(Boolean)?.toLowerCase();
  const [h, m, s] = [Number(hours), Number(minutes), Number(seconds.replace(",", "."))];
  if (m >= 60 || s >= 60 || (half && (h < 1 || h > 12))) return { problem: `There is no time “${text}”.` };
  const hour = half ? (h % 12) + (half === "p" ? 12 : 0) : h;
  return { days: (hour * 3600 + m * 60 + s) / DAY_SECONDS };
}

function parseDuration(text: string, decimalSeparator: string): TypedTime | undefined {
  if (/^[\d.,]+ ?m$/.test(text))
    return { problem: "An “m” could be minutes, months or millions. Write “min”, or the whole number." };
  if (/^[\d.,]+ ?(months?|years?)$/.test(text))
    return { problem: "Months and years have no fixed length. Enter a plain number, or days." };
  const part = new RegExp(`(\\d+(?:[${decimalSeparator}]\\d+)?) ?([a-z]+)(?:,? (?:and )?)?`, "gy");
  // 1h30 is how much of Europe writes an hour and a half.
  const whole = text.replace(/^(\d+ ?h ?[0-5]\d)$/, "$1min");
  const parts = [...whole.matchAll(part)];
  const units = parts.map(([, , name = ""]) => UNITS.find(([names]) => names.test(name))?.[1] ?? NaN);
  const seconds = parts.reduce(
    (sum, [, amount = ""], at) => sum + Number(amount.replace(decimalSeparator, ".")) * (units[at] ?? NaN),
    0,
  );
  const isAllRead = whole !== "" && parts.map(([read]) => read).join("") === whole;
  if (!isAllRead || !Number.isFinite(seconds)) return undefined;
  return { days: seconds / DAY_SECONDS, inUnits: units.every((unit) => unit < DAY_SECONDS) };
}

/** Reads `14:30`, `2:30 pm`, `-36:00`, `1h 30m` or `2 weeks`. Undefined for what looks like no time. */
export function parseTypedTime(typed: string, decimalSeparator: string): TypedTime | undefined {
  const [, sign, text = ""] = /^([+-]?) ?(.*)$/.exec(tidy(typed)) ?? [];
  const time = parseClock(text) ?? parseDuration(text.toLowerCase(), decimalSeparator);
  return sign === "-" && time && "days" in time ? { ...time, days: 0 - time.days } : time;
}
