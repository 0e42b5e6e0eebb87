import type { Host } from "../host";
import type { HostObject } from "../hostObject";

/** The two cultures that the sandbox plays, by their decimal separator. */
const US = { name: "en-US", group: ",", date: "/", shortDate: "M/d/yyyy", longDate: "dddd, MMMM d, yyyy" };
const GERMAN = {
  name: "de-DE",
  group: ".",
  date: ".",
  shortDate: "dd.MM.yyyy",
  longDate: "dddd, d. MMMM yyyy",
};

function constants(type: string, values: Record<string, unknown>): HostObject {
  const properties = Object.entries(values).map(([name, value]) => [name, () => value]);
  return { type, properties: Object.fromEntries(properties) };
}

export function applicationObject(host: Host): HostObject {
  const { workbook, profile, decimalSeparator } = host;
  const culture = decimalSeparator === "," ? GERMAN : US;
  const cultureInfo = (): HostObject => ({
    ...constants("CultureInfo", { Name: culture.name }),
    children: {
      NumberFormat: () =>
        constants("NumberFormatInfo", {
          NumberDecimalSeparator: decimalSeparator,
          NumberGroupSeparator: culture.group,
        }),
      DatetimeFormat: () =>
        constants("DatetimeFormatInfo", {
          DateSeparator: culture.date,
          ShortDatePattern: culture.shortDate,
          LongDatePattern: culture.longDate,
          TimeSeparator: ":",
          LongTimePattern: culture === US ? "h:mm:ss tt" : "HH:mm:ss",
        }),
    },
  });
  const isPending = (): boolean => workbook.calculation.pending || host.functions.pending;
  return {
    type: "Application",
    properties: {
      CalculationMode: () => (workbook.calculation.manual ? "Manual" : "Automatic"),
      CalculationState: () => (!profile.neverPending && isPending() ? "Pending" : "Done"),
      DecimalSeparator: () => decimalSeparator,
    },
    children: {
      CultureInfo: cultureInfo,
      IterativeCalculation: () =>
        constants("IterativeCalculation", {
          Enabled: workbook.iterativeCalculation,
          MaxIteration: 100,
          MaxChange: 0.001,
        }),
    },
    methods: {
      Calculate(type: string) {
        const everything = workbook.sheets.map((sheet) => ({ sheetId: sheet.id, range: sheet.extent }));
        return host.calculate(type === "Recalculate" ? [] : everything, "workbook");
      },
    },
  };
}
