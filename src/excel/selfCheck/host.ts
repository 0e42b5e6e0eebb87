import { roundTrip } from "../batch";

/** The highest minor version that is asked about. */
const NEWEST_MINOR = 40;

function highestVersion(set: string): string {
  const versions = Array.from({ length: NEWEST_MINOR }, (_, index) => `1.${index + 1}`);
  const highest = versions.findLast((version) => Office.context.requirements.isSetSupported(set, version));
  return highest ? `${set} ${highest}` : `no ${set}`;
}

/** The platform, its build and its requirement sets. Nothing about the user or the file. */
export function describeHost(): string {
  const { platform, version } = Office.context.diagnostics;
  const sets = ["ExcelApi", "ExcelApiDesktop", "CustomFunctionsRuntime", "SharedRuntime"].map(highestVersion);
  return [`${platform} ${version}`, ...sets].join(", ");
}

export function readCalculation(): Promise<{ mode: string; state: string }> {
  return roundTrip((context) => {
    const application = context.application.load("calculationMode,calculationState");
    return () => ({ mode: application.calculationMode, state: application.calculationState });
  });
}

export function readPrecisionAsDisplayed(): Promise<boolean> {
  return roundTrip((context) => {
    const workbook = context.workbook.load("usePrecisionAsDisplayed");
    return () => workbook.usePrecisionAsDisplayed;
  });
}

export function enableEvents(enabled: boolean): Promise<void> {
  return roundTrip((context) => {
    context.runtime.enableEvents = enabled;
    return () => undefined;
  });
}

export function readActiveSheetId(): Promise<string> {
  return roundTrip((context) => {
    const sheet = context.workbook.worksheets.getActiveWorksheet().load("id");
    return () => sheet.id;
  });
}

export function activateSheet(id: string): Promise<void> {
  return roundTrip((context) => {
    context.workbook.worksheets.getItem(id).activate();
    return () => undefined;
  });
}
