import { XMLParser } from "fast-xml-parser";

/** Where Microsoft serves its library. */
export const OFFICE_JS_FOLDERS = [
  "https://officeapis.public.onecdn.static.microsoft/1/",
  "https://appsforoffice.microsoft.com/lib/1/hosted/",
];

/** What Excel takes from a manifest in order to run an add-in. */
export interface Manifest {
  name: string;
  namespace: string;
  /** The page of the shared runtime. */
  pageUrl: string;
  metadataUrl: string;
}

interface Resource {
  id: string;
  DefaultValue: string;
}

export function readManifest(xml: string): Manifest {
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true });
  const { DisplayName, VersionOverrides } = parser.parse(xml).OfficeApp;
  const { Urls, ShortStrings } = VersionOverrides.Resources;
  const resources: Resource[] = [Urls.Url, ShortStrings.String].flat();
  const resource = ({ resid }: { resid: string }): string => {
    const found = resources.find(({ id }) => id === resid);
    if (!found) throw new Error(`The manifest has no resource "${resid}".`);
    return found.DefaultValue;
  };
  const host = VersionOverrides.Hosts.Host;
  const functions = host.AllFormFactors.ExtensionPoint;
  return {
    name: DisplayName.DefaultValue,
    namespace: resource(functions.Namespace),
    pageUrl: resource(host.Runtimes.Runtime),
    metadataUrl: resource(functions.Metadata.SourceLocation),
  };
}
