// What the store asks of an add-in, as far as it can be checked offline.
import { readFileSync } from "node:fs";
import { OfficeAddinManifest } from "office-addin-manifest";
import { expect, it } from "vitest";
import { version } from "../../package.json";

const xml = readFileSync("dist/manifest.xml", "utf8");
const manifest = await OfficeAddinManifest.readManifestFile("dist/manifest.xml");
const { functions } = JSON.parse(readFileSync("dist/functions.json", "utf8"));

const captured = (pattern, text = xml) => [...text.matchAll(pattern)].map(([, value]) => value);
const resource = (id) => captured(new RegExp(`id="${id}" DefaultValue="([^"]*)"`, "g"))[0];
const longest = (texts) => Math.max(...texts.map((text) => text.length));

function sizeOfIcon(url) {
  const png = readFileSync(`dist${new URL(url).pathname}`);
  return [png.readUInt32BE(16), png.readUInt32BE(20)];
}

it("has the package's version", () => {
  expect(manifest.version).toBe(`${version}.0`);
});

it("has a support page and a ribbon button", () => {
  expect(manifest.supportUrl).toMatch(/\/support\.html$/);
  expect(xml).toMatch(/"PrimaryCommandSurface".*<Control xsi:type="Button"/s);
});

it("requires no CustomFunctionsRuntime, which has kept store add-ins from loading on the web", () => {
  expect(captured(/<Set Name="(\w+)"/g)).toEqual(["SharedRuntime", "ExcelApi"]);
});

it("has icons of 32 and 64 px, and of 16, 32 and 80 px on the ribbon", () => {
  expect(sizeOfIcon(manifest.iconUrl)).toEqual([32, 32]);
  expect(sizeOfIcon(manifest.highResolutionIconUrl)).toEqual([64, 64]);
  const ribbonIcons = captured(/<Icon>(.*?)<\/Icon>/gs).map((icon) =>
    [16, 32, 80].map((size) =>
      sizeOfIcon(resource(captured(new RegExp(`size="${size}" resid="([^"]+)"`, "g"), icon)[0])),
    ),
  );
  const expected = [16, 32, 80].map((size) => [size, size]);
  expect(ribbonIcons).toEqual([expected, expected]);
});

it("defines each resource that it uses, once, and no other", () => {
  const defined = captured(/<bt:\w+ id="([^"]+)"/g);
  expect(defined.sort()).toEqual([...new Set(captured(/resid="([^"]+)"/g))].sort());
  expect(longest(defined)).toBeLessThanOrEqual(32);
});

it("keeps its texts within their limits", () => {
  const strings = (kind) =>
    captured(/DefaultValue="([^"]*)"/g, captured(new RegExp(`<bt:${kind}>(.*)</bt:${kind}>`, "gs"))[0]);
  expect(
    longest([manifest.displayName, manifest.providerName, ...strings("ShortStrings")]),
  ).toBeLessThanOrEqual(125);
  expect(longest([manifest.description, ...strings("LongStrings")])).toBeLessThanOrEqual(250);
});

it("serves everything, each function's help too, from one https origin", () => {
  const urls = [...captured(/DefaultValue="(\w+:\/\/[^"]*)"/g), ...functions.map(({ helpUrl }) => helpUrl)];
  expect([...new Set(urls.map((url) => new URL(url).origin))]).toEqual(["https://localhost:3000"]);
});

it("runs the pane, the commands and the functions in one shared runtime", () => {
  const pages = captured(
    /<(?:Runtime|FunctionFile|(?:Page|Action [^>]*)>\s*<SourceLocation) resid="([^"]+)"/g,
  );
  expect(pages).toEqual(Array(4).fill("Page.Url"));
  expect(xml).not.toContain("TaskpaneId");
});
