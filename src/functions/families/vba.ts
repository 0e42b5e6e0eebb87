// Excel gives no addresses for a repeating argument, so thirty are declared one by one. Only the overloads
// name them, which keeps them out of the start-up script.
import type { FormulaArguments } from "../../ownFunctions/calls/formulaCall";
import { loadOwnFunctions } from "../../ownFunctions/load";

/**
 * Calls a function of the VBA code that this workbook stores.
 * @customfunction
 * @requiresAddress
 * @requiresParameterAddresses
 * @param name The function's name in quotes, or "Module.Name".
 * @param [argument1] Its first argument. A reference arrives as a Range.
 * @param [argument2] Its next argument.
 * @param [argument3] Its next argument.
 * @param [argument4] Its next argument.
 * @param [argument5] Its next argument.
 * @param [argument6] Its next argument.
 * @param [argument7] Its next argument.
 * @param [argument8] Its next argument.
 * @param [argument9] Its next argument.
 * @param [argument10] Its next argument.
 * @param [argument11] Its next argument.
 * @param [argument12] Its next argument.
 * @param [argument13] Its next argument.
 * @param [argument14] Its next argument.
 * @param [argument15] Its next argument.
 * @param [argument16] Its next argument.
 * @param [argument17] Its next argument.
 * @param [argument18] Its next argument.
 * @param [argument19] Its next argument.
 * @param [argument20] Its next argument.
 * @param [argument21] Its next argument.
 * @param [argument22] Its next argument.
 * @param [argument23] Its next argument.
 * @param [argument24] Its next argument.
 * @param [argument25] Its next argument.
 * @param [argument26] Its next argument.
 * @param [argument27] Its next argument.
 * @param [argument28] Its next argument.
 * @param [argument29] Its next argument.
 * @param [argument30] Its next argument.
 * @param [more] Further arguments. These arrive as values, not as Ranges.
 * @given The workbook stores a module with Function Twice(x), which returns 2 * x.
 * @example =UDF.VBA("Twice", 21)
 * @result 42
 * @note Add the code in the pane, under Functions, or let Convert take it from a macro workbook.
 * @note A run-time error is #VALUE!, with the module, line and cause as its message. Code that you have not allowed
 *   on this device gives #N/A.
 */
export function vba(
  name: any,
  argument1: any[][],
  argument2: any[][],
  argument3: any[][],
  argument4: any[][],
  argument5: any[][],
  argument6: any[][],
  argument7: any[][],
  argument8: any[][],
  argument9: any[][],
  argument10: any[][],
  argument11: any[][],
  argument12: any[][],
  argument13: any[][],
  argument14: any[][],
  argument15: any[][],
  argument16: any[][],
  argument17: any[][],
  argument18: any[][],
  argument19: any[][],
  argument20: any[][],
  argument21: any[][],
  argument22: any[][],
  argument23: any[][],
  argument24: any[][],
  argument25: any[][],
  argument26: any[][],
  argument27: any[][],
  argument28: any[][],
  argument29: any[][],
  argument30: any[][],
  more: any[][][],
  call: CustomFunctions.Invocation,
): Promise<any[][]>;
export async function vba(...passed: unknown[]): Promise<any[][]> {
  return (await loadOwnFunctions()).call(passed as FormulaArguments, false);
}

/**
 * As VBA, for a function that calls Application.Volatile.
 * @customfunction
 * @volatile
 * @requiresAddress
 * @requiresParameterAddresses
 * @param name The function's name in quotes, or "Module.Name".
 * @param [argument1] Its first argument. A reference arrives as a Range.
 * @param [argument2] Its next argument.
 * @param [argument3] Its next argument.
 * @param [argument4] Its next argument.
 * @param [argument5] Its next argument.
 * @param [argument6] Its next argument.
 * @param [argument7] Its next argument.
 * @param [argument8] Its next argument.
 * @param [argument9] Its next argument.
 * @param [argument10] Its next argument.
 * @param [argument11] Its next argument.
 * @param [argument12] Its next argument.
 * @param [argument13] Its next argument.
 * @param [argument14] Its next argument.
 * @param [argument15] Its next argument.
 * @param [argument16] Its next argument.
 * @param [argument17] Its next argument.
 * @param [argument18] Its next argument.
 * @param [argument19] Its next argument.
 * @param [argument20] Its next argument.
 * @param [argument21] Its next argument.
 * @param [argument22] Its next argument.
 * @param [argument23] Its next argument.
 * @param [argument24] Its next argument.
 * @param [argument25] Its next argument.
 * @param [argument26] Its next argument.
 * @param [argument27] Its next argument.
 * @param [argument28] Its next argument.
 * @param [argument29] Its next argument.
 * @param [argument30] Its next argument.
 * @param [more] Further arguments. These arrive as values, not as Ranges.
 * @given The workbook stores a module with Function Dice(), which calls Application.Volatile and Rnd.
 * @example =UDF.VBAVOLATILE("Dice")
 * @result such as 4
 * @note A function that only reads other cells does not need this: UDF.VBA keeps it fresh.
 */
export function vbaVolatile(
  name: any,
  argument1: any[][],
  argument2: any[][],
  argument3: any[][],
  argument4: any[][],
  argument5: any[][],
  argument6: any[][],
  argument7: any[][],
  argument8: any[][],
  argument9: any[][],
  argument10: any[][],
  argument11: any[][],
  argument12: any[][],
  argument13: any[][],
  argument14: any[][],
  argument15: any[][],
  argument16: any[][],
  argument17: any[][],
  argument18: any[][],
  argument19: any[][],
  argument20: any[][],
  argument21: any[][],
  argument22: any[][],
  argument23: any[][],
  argument24: any[][],
  argument25: any[][],
  argument26: any[][],
  argument27: any[][],
  argument28: any[][],
  argument29: any[][],
  argument30: any[][],
  more: any[][][],
  call: CustomFunctions.Invocation,
): Promise<any[][]>;
export async function vbaVolatile(...passed: unknown[]): Promise<any[][]> {
  return (await loadOwnFunctions()).call(passed as FormulaArguments, true);
}
