import { parseAddressList, type Address } from "../address";
import { errorCode, roundTrip } from "../batch";
import type { Entry } from "../cell";
import { rangeAt, type Place } from "../places";

/** Every range that the formulas in `places` refer to, at any depth. Undefined if Excel will not tell. */
export async function readPrecedents(places: Place[]): Promise<Address[] | undefined> {
  try {
    return await roundTrip((context) => {
      const found = places.map((place) => rangeAt(context, place).getPrecedents().load("addresses"));
      return () => found.flatMap(({ addresses }) => addresses.flatMap(parseAddressList));
    });
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    if (errorCode(error) !== "ItemNotFound") return undefined;
  }
  // Excel fails the whole batch when one of the places refers to nothing.
  const each: (Address[] | undefined)[] = [];
  for (const place of places.length > 1 ? places : []) each.push(await readPrecedents([place]));
  return each.every((found) => found !== undefined) ? each.flat() : undefined;
}

export interface Contents extends Address {
  entries: Entry[][];
}

/** The constants and formulas in the used part of each range. Undefined if Excel cannot read them. */
export async function readContents(addresses: Address[]): Promise<Contents[] | undefined> {
  try {
    return await roundTrip((context) => {
      const used = addresses.map(({ sheet = "", row, column, rows, columns }) =>
        context.workbook.worksheets
          .getItem(sheet)
          .getRangeByIndexes(row, column, rows, columns)
          .getUsedRangeOrNullObject(true)
          .load("address,formulas"),
      );
      return () =>
        used.flatMap((range) =>
          range.isNullObject
            ? []
            : parseAddressList(range.address).map((address) => ({
                ...address,
                entries: range.formulas ?? [],
              })),
        );
    });
  } catch (error) {
    if (errorCode(error) !== undefined) return undefined;
    throw error;
  }
}
