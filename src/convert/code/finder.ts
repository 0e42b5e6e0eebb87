import type { FunctionInfo } from "../../ownFunctions/types";
import { isExcelFunction } from "../formula/excelFunctions";
import type { Call } from "../formula/outline";
import { bareName, catalogEntry, type FunctionFinder, type VbaFunction } from "../vbaFunctions";
import { describeCaveat, describeStandIn } from "../wording/sentences";

function fromOwnCode(info: FunctionInfo): VbaFunction {
  const { callName: name, obstacle, modules } = info;
  if (obstacle?.certain) {
    const namesake = catalogEntry(info.name);
    return namesake?.becomes
      ? { ...namesake, name, caveat: describeStandIn(obstacle), isOptional: true }
      : { name, reason: obstacle.message, module: obstacle.module, line: obstacle.line };
  }
  const becomes = {
    name: info.volatile ? "UDF.VBAVOLATILE" : "UDF.VBA",
    ownName: name,
    random: info.unrepeatable,
    needsCaller: true,
    measuresCaller: info.usesCaller,
  };
  return { name, becomes, modules, caveat: obstacle && describeCaveat(obstacle) };
}

/** An old workbook's Gamma is its own, though Excel now has a GAMMA. */
function callsExcel({ name, spelled, qualifier }: Call): boolean {
  const isMarked = /^_xlfn\./i.test(spelled);
  return isMarked || (qualifier === undefined && spelled === name && isExcelFunction(name));
}

/** The workbook's own functions, then the catalog's. Any other that is not Excel's has `whyUnknown` in its way. */
export function functionFinder(functions: FunctionInfo[], whyUnknown: string): FunctionFinder {
  const own = new Map<string, VbaFunction>();
  for (const info of functions) {
    const vba = fromOwnCode(info);
    for (const name of [`${info.module}.${info.name}`, info.callName]) own.set(name.toUpperCase(), vba);
  }
  const unknown = new Map<string, VbaFunction>();

  return (call) => {
    if (callsExcel(call)) return undefined;
    // The name of the project may stand before that of the module.
    const withModule = own.get(call.name.split(".").slice(-2).join("."));
    const name = bareName(call);
    if (withModule || name === undefined) return withModule;
    const known = own.get(name) ?? catalogEntry(name) ?? unknown.get(name);
    if (known || isExcelFunction(call.name)) return known;
    unknown.set(name, { name: call.spelled.split(".").at(-1) ?? name, reason: whyUnknown });
    return unknown.get(name);
  };
}
