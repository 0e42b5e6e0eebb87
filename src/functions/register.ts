import { beginFunctionCall } from "../excel/functionActivity";
import { toCellError } from "./errors";
import { toExcelResult, type Result } from "./results";

type WorksheetFunction = (...args: unknown[]) => Result | Promise<Result>;

/**
 * Makes a function known to Excel. The build calls this for every `@customfunction`, so that each call is
 * counted and each result or exception reaches Excel in a form that it takes.
 */
export function register(id: string, implementation: WorksheetFunction): void {
  // The build redirects `CustomFunctions.associate` to this function, so the real one is reached another way.
  globalThis.CustomFunctions.associate(id, async (...args: unknown[]) => {
    const finish = beginFunctionCall(args);
    let result: Result;
    try {
      result = await implementation(...args);
    } catch (thrown) {
      result = toCellError(thrown);
    } finally {
      finish();
    }
    return toExcelResult(result);
  });
}
