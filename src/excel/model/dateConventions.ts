import { roundTrip } from "../batch";
import { readDateSerial } from "./stamps";

/** How this Excel writes dates, and how this workbook counts them. */
export interface DateConventions {
  /** Such as "de-DE". */
  culture: string;
  /** Such as "dd.MM.yyyy". */
  shortDatePattern: string;
  /** The serial of 1 January 2000, which tells the 1900 date system from the 1904 one. */
  year2000: number;
}

export async function readDateConventions(): Promise<DateConventions> {
  const local = await roundTrip((context) => {
    const culture = context.workbook.application.cultureInfo.load("name");
    const dates = culture.datetimeFormat.load("shortDatePattern");
    return () => ({ culture: culture.name, shortDatePattern: dates.shortDatePattern });
  });
  return { ...local, year2000: await readDateSerial(2000, 1, 1) };
}
