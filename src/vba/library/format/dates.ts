// Format for dates and times.
import { DAY_NAMES, type DateParts, dateParts, MONTH_NAMES } from "../../values/calendar";
import { dateText, timeText, twoDigits } from "../../values/dateText";
import { dayOfWeek, dayOfYear, weekOfYear } from "../weeks";
import { codesOf, type Section, textOf } from "./sections";

const CODE = /am\/pm|ampm|a\/p|ttttt|d{1,6}|aaaa|m{1,4}|oooo|yyyy|yy?|ww?|hh?|nn?|ss?|[^]/g;

export interface WeekRules {
  firstDay?: number;
  firstWeek?: number;
}

type Moment = DateParts & WeekRules & { serial: number; clockHour: number };

const dayName = ({ weekday }: Moment): string => DAY_NAMES[weekday] ?? "";
const monthName = ({ month }: Moment): string => MONTH_NAMES[month - 1] ?? "";
const meridiem = ({ hour }: Moment): string => (hour < 12 ? "AM" : "PM");

const PARTS = new Map<string, (moment: Moment) => string | number>(
  Object.entries({
    c: ({ serial }) => dateText(serial),
    d: ({ day }) => day,
    dd: ({ day }) => twoDigits(day),
    ddd: (moment) => dayName(moment).slice(0, 3),
    dddd: dayName,
    aaaa: dayName,
    ddddd: ({ year, month, day }) => `${month}/${day}/${year}`,
    dddddd: (moment) => `${dayName(moment)}, ${monthName(moment)} ${moment.day}, ${moment.year}`,
    w: ({ serial, firstDay }) => dayOfWeek(serial, firstDay),
    ww: ({ serial, firstDay, firstWeek }) => weekOfYear(serial, firstDay, firstWeek),
    m: ({ month }) => month,
    mm: ({ month }) => twoDigits(month),
    mmm: (moment) => monthName(moment).slice(0, 3),
    mmmm: monthName,
    oooo: monthName,
    q: ({ month }) => Math.ceil(month / 3),
    y: ({ serial }) => dayOfYear(serial),
    yy: ({ year }) => twoDigits(year % 100),
    yyyy: ({ year }) => year,
    h: ({ clockHour }) => clockHour,
    hh: ({ clockHour }) => twoDigits(clockHour),
    n: ({ minute }) => minute,
    nn: ({ minute }) => twoDigits(minute),
    s: ({ second }) => second,
    ss: ({ second }) => twoDigits(second),
    ttttt: timeText,
    ampm: meridiem,
  } satisfies Record<string, (moment: Moment) => string | number>),
);

export function formatDate(serial: number, section: Section, rules: WeekRules): string {
  const parts = dateParts(serial);
  const codes = codesOf(section);
  const clockHour = /am\/?pm|a\/p/.test(codes) ? parts.hour % 12 || 12 : parts.hour;
  const moment = Object.assign(parts, rules, { serial, clockHour });
  // An m straight after an h is the minute.
  let afterHour = false;
  return codes.replace(CODE, (code, at: number) => {
    const part = PARTS.get(afterHour && /^mm?$/.test(code) ? code.replaceAll("m", "n") : code);
    if (part) {
      afterHour = code.startsWith("h");
      return String(part(moment));
    }
    const written = textOf(section.slice(at, at + code.length));
    return code.length > 1 ? (written.split("/")[parts.hour < 12 ? 0 : 1] ?? "") : written;
  });
}
