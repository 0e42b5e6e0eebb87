/** The browser reads the address after the click has returned. */
const ADDRESS_LIFETIME_MS = 60_000;

export function download({ name, bytes }: { name: string; bytes: BlobPart }): void {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), ADDRESS_LIFETIME_MS);
}
