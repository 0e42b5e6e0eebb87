import { roundTrip } from "../batch";

export const MODULE_PREFIX = "backsolve.vba.";

export function readSettingKeys(prefix: string): Promise<string[]> {
  return roundTrip((context) => {
    const settings = context.workbook.settings.load("items/key");
    return () => settings.items.map(({ key }) => key).filter((key) => key.startsWith(prefix));
  });
}
