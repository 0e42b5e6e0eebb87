// Format for dates and times.
import { DAY_NAMES, dateParts, MONTH_NAMES } from "../../values/calendar";
import { dateText, twoDigits } from "../../values/dateText";
import { dayOfWeek, dayOfYear, weekOfYear } from "../weeks";
import { codesOf, type Section, textOf } from "./sections";

const CODE = /am\/pm|ampm|a\/p|ttttt|d{1,6}|aaaa|m{1,4}|oooo|yyyy|yy?|ww?|hh?|nn?|ss?|[^]/g;

export interface WeekRules {
  firstDay?: number;
  firstWeek?: number;
}

export function formatDate(serial: number, section: Section, { firstDay, firstWeek }: WeekRules): string {
  const { year, month, day, weekday, hour, minute, second } = dateParts(serial);
  const tokens = [...codesOf(section).matchAll(CODE)].map(({ 0: code, index }) => ({
    code,
    written: textOf(section.slice(index, index + code.length)),
  }));
  const clockHour = tokens.some(({ code }) => /^a.*p/.test(code)) ? hour % 12 || 12 : hour;
  const [dayName = "", monthName = ""] = [DAY_NAMES[weekday], MONTH_NAMES[month - 1]];
  const half = hour < 12 ? 0 : 1;
  const meridiem = half ? "PM" : "AM";
  // prettier-ignore
  const texts = new Map<string, string | number>(Object.entries({
    c: dateText(serial), q: Math.ceil(month / 3), ampm: meridiem,
    d: day, dd: twoDigits(day), ddd: dayName.slice(0, 3), dddd: dayName, aaaa: dayName,
    ddddd: `${month}/${day}/${year}`, dddddd: `${dayName}, ${monthName} ${day}, ${year}`,
    w: dayOfWeek(serial, firstDay), ww: weekOfYear(serial, firstDay, firstWeek),
    m: month, mm: twoDigits(month), mmm: monthName.slice(0, 3), mmmm: monthName, oooo: monthName,
    y: dayOfYear(serial), yy: twoDigits(year % 100), yyyy: year,
    h: clockHour, hh: twoDigits(clockHour), n: minute, nn: twoDigits(minute), s: second, ss: twoDigits(second),
    ttttt: `${hour % 12 || 12}:${twoDigits(minute)}:${twoDigits(second)} ${meridiem}`,
  }));
  let afterHour = false;
  const parts = tokens.map(({ code, written }) => {
    if (code === "am/pm" || code === "a/p") return written.split("/")[half];
    const text = texts.get(afterHour && /^mm?$/.test(code) ? code.replaceAll("m", "n") : code);
    if (text !== undefined) afterHour = code.startsWith("h");
    return text ?? written;
  });
  return parts.join("");
}
