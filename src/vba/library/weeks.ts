import { dateParts, dayNumber, serialOf } from "../values/calendar";
import { invalidArgument } from "../values/errors";

/** From 1 to 7, in a week that starts on `firstDay`: 1, or 0 for the system's, is Sunday. */
export function dayOfWeek(serial: number, firstDay = 1): number {
  if (firstDay < 0 || firstDay > 7) throw invalidArgument();
  // Day 0 was a Saturday.
  return ((((dayNumber(serial) - (firstDay || 1)) % 7) + 7) % 7) + 1;
}

export const dayOfYear = (serial: number): number =>
  dayNumber(serial) - serialOf(dateParts(serial).year, 1, 0);

/** The first week holds 1 January (1), has four days in the year (2), or lies wholly in it (3). */
export function weekOfYear(serial: number, firstDay = 1, firstWeek = 1): number {
  const dayInFirstWeek = [1, 1, 4, 7][firstWeek];
  if (dayInFirstWeek === undefined) throw invalidArgument();
  const startOf = (year: number): number => {
    const day = serialOf(year, 1, dayInFirstWeek);
    return day - dayOfWeek(day, firstDay) + 1;
  };
  const day = dayNumber(serial);
  const { year } = dateParts(serial);
  const week = Math.floor((day - startOf(day < startOf(year) ? year - 1 : year)) / 7) + 1;
  // VBA misses that a week has moved into the next year when the day is the first of that week, and says 53.
  return firstWeek === 2 && day > startOf(year + 1) ? 1 : week;
}
