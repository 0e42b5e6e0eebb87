/** The commands that the pane's "This workbook's functions" calls. */
export const ownFunctionsOf = (excel) => excel.until(excel.window.Backsolve.ownFunctions());

/** One standard module's code, or a list of modules. */
export const toModules = (vba) =>
  typeof vba === "string" ? [{ name: "Module1", kind: "standard", code: vba }] : vba;

/** Stores the code and allows it. Resolves before its cells have their results. */
export async function addVba(excel, vba) {
  const own = await ownFunctionsOf(excel);
  await excel.until(own.save(toModules(vba)));
  await excel.until(own.allow());
  return own;
}
