/** Runs a batch on Microsoft's library, as an add-in would. */
export const run = (excel, batch) => excel.until(excel.window.Excel.run(batch));

/** One sync. `queue` gets the first sheet and the context, and what it returns comes back as plain data. */
export const ask = (excel, queue) =>
  run(excel, async (context) => {
    const asked = queue(context.workbook.worksheets.getItem(excel.workbook.sheets[0].name), context);
    await context.sync();
    return JSON.parse(JSON.stringify(asked ?? null));
  });

/** A list that fills with the arguments of an event of the worksheet collection. */
export async function listen(excel, event = "onChanged") {
  const seen = [];
  await run(excel, async (context) => {
    context.workbook.worksheets[event].add(async (args) => void seen.push(args));
  });
  return seen;
}
