import { firstCell } from "../../excel/reading/areas";
import type { Place } from "../../excel/places";
import { isAllBold, readFonts, type FontStyle } from "../../excel/reading/formats";
import { nearestColorIndex } from "../algorithms/palette";
import { toFlag } from "../arguments/coerce";
import { applyOperation } from "../arguments/operation";
import { toReference } from "../arguments/references";
import { invalidValue } from "../errors";
import { keepFresh } from "../freshness/keepFresh";
import { colorOf, countColoredLike, FILL, FONT, readColoredLike } from "../lookups";

async function hasStyle(place: Place, style: keyof FontStyle): Promise<boolean> {
  const styled = (await readFonts(firstCell(place)))[0]?.[0]?.[style] ?? null;
  if (styled === null) throw invalidValue(`Only part of the text in ref is ${style}.`);
  return styled;
}

/**
 * Tells whether a cell is bold.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref A reference, or an address as text. Only its first cell counts.
 * @given A1 is bold.
 * @example =UDF.ISBOLD(A1)
 * @result TRUE
 * @note A cell whose text is only partly bold is #VALUE!. Conditional formats are not seen.
 */
export function isBold(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const place = toReference(call, 0, ref);
  return keepFresh(call, [place], () => hasStyle(place, "bold"));
}

/**
 * Tells whether a cell is italic.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref A reference, or an address as text. Only its first cell counts.
 * @given A1 is italic.
 * @example =UDF.ISITALIC(A1)
 * @result TRUE
 * @note A cell whose text is only partly italic is #VALUE!. Conditional formats are not seen.
 */
export function isItalic(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const place = toReference(call, 0, ref);
  return keepFresh(call, [place], () => hasStyle(place, "italic"));
}

/**
 * Tells whether everything in a range is bold.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref A reference, or an address as text.
 * @given A1:A2 is bold.
 * @example =UDF.ALLBOLD(A1:A3)
 * @result FALSE
 * @note Conditional formats are not seen.
 */
export function allBold(ref: any[][], call: CustomFunctions.Invocation): Promise<any[][]> {
  const place = toReference(call, 0, ref);
  return keepFresh(call, [place], () => isAllBold(place));
}

/**
 * Returns a cell's fill as the nearest ColorIndex of the default palette; -4142 for no fill.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param ref A reference, or an address as text. Only its first cell counts.
 * @param [asHex] TRUE returns the exact colour as "#RRGGBB", and "" for no fill.
 * @given A1 is filled with #FF0000.
 * @example =UDF.FILLCOLOR(A1)
 * @result 3
 * @note White is a fill. Direct formatting only: colours from conditional formats and table styles are not
 *   seen.
 */
export function fillColor(ref: any[][], asHex: any, call: CustomFunctions.Invocation): Promise<any[][]> {
  const place = toReference(call, 0, ref);
  const hex = toFlag(asHex, "asHex");
  return keepFresh(call, [place, hex], async () => {
    const fill = await colorOf(place, FILL);
    return hex ? fill : nearestColorIndex(fill);
  });
}

/**
 * Counts the cells that have the fill, or the font colour, of a sample cell.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param range A reference, or an address as text such as "A:A".
 * @param sample A cell with the colour to look for.
 * @param [byFont] TRUE goes by the colour of the font instead of the fill.
 * @given A1:A2 is filled with #FFFF00.
 * @example =UDF.COUNTBYCOLOR(A1:A5, A1)
 * @result 2
 * @note Direct formatting only: colours from conditional formats, number formats and table styles are not
 *   seen. To count those, use the rule's own condition in COUNTIF.
 * @note Empty cells count too. In a range of more than 10,000 cells, those outside the used range count as
 *   unfilled, with a black font.
 * @note Excel on the web refuses A:A as a reference. As text, "A:A", it works everywhere.
 */
export function countByColor(
  range: any[][],
  sample: any[][],
  byFont: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  const [place, model] = [toReference(call, 0, range, "range"), toReference(call, 1, sample, "sample")];
  const font = toFlag(byFont, "byFont");
  return keepFresh(call, [place, model, font], () => countColoredLike(place, model, font ? FONT : FILL));
}

/**
 * Adds the numbers in the cells that have the fill, or the font colour, of a sample cell.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param range A reference, or an address as text such as "A:A". This cell itself is skipped.
 * @param sample A cell with the colour to look for.
 * @param [byFont] TRUE goes by the colour of the font instead of the fill.
 * @given A1:A3 holds {10;20;40}.
 * @given A1:A2 is filled with #FFFF00.
 * @example =UDF.SUMBYCOLOR(A1:A3, A1)
 * @result 30
 * @note Direct formatting only: colours from conditional formats, number formats and table styles are not
 *   seen. To add those, use the rule's own condition in SUMIF.
 * @note Excel on the web refuses A:A as a reference. As text, "A:A", it works everywhere.
 */
export function sumByColor(
  range: any[][],
  sample: any[][],
  byFont: any,
  call: CustomFunctions.Invocation,
): Promise<any[][]> {
  const [place, model] = [toReference(call, 0, range, "range"), toReference(call, 1, sample, "sample")];
  const font = toFlag(byFont, "byFont");
  return keepFresh(call, [place, model, font], async (caller) =>
    applyOperation("SUM", await readColoredLike(place, model, font ? FONT : FILL, caller)),
  );
}
