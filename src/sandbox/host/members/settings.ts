import { requireWritable, type Host } from "../host";
import { collection, fail, type HostObject } from "../hostObject";

function refusesNewSetting({ profile, batch }: Host): boolean {
  if (profile.newSettingFailsAfter === "delete") return batch.settingChanges.has("delete");
  return profile.newSettingFailsAfter === "anyChange" && batch.settingChanges.size > 0;
}

export function settingsObject(host: Host): HostObject {
  const { settings } = host.workbook;
  const setting = (key: string): HostObject => ({
    type: "Setting",
    identity: () => ({ _Id: key }),
    properties: { Key: () => key, Value: () => settings.get(key) },
    methods: {
      Delete() {
        requireWritable(host);
        host.batch.settingChanges.add("delete");
        settings.delete(key);
      },
    },
  });
  return collection(
    "SettingCollection",
    (key) => (settings.has(key) ? setting(key) : null),
    () => [...settings.keys()].map(setting),
    {
      Add(key: string, value: unknown) {
        requireWritable(host);
        if (!settings.has(key) && refusesNewSetting(host)) fail("ItemNotFound");
        host.batch.settingChanges.add("add");
        settings.set(key, value);
        return setting(key);
      },
    },
  );
}
