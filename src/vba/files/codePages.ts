export const WESTERN = 1252;
export const UTF_16 = 1200;
export const UTF_8 = 65001;

/** The code pages that Windows uses for VBA, each with the languages whose default it is. */
export const WINDOWS_CODE_PAGES = [
  { codePage: WESTERN, name: "Western European", languages: /^$/ },
  { codePage: 1250, name: "Central European", languages: /^(cs|hu|pl|ro|hr|sk|sl|sq|bs|sr-latn)\b/ },
  { codePage: 1251, name: "Cyrillic", languages: /^(ru|uk|be|bg|sr|mk|kk|ky|tt|mn)\b/ },
  { codePage: 1253, name: "Greek", languages: /^el\b/ },
  { codePage: 1254, name: "Turkish", languages: /^(tr|az|uz)\b/ },
  { codePage: 1255, name: "Hebrew", languages: /^he\b/ },
  { codePage: 1256, name: "Arabic", languages: /^(ar|fa|ur)\b/ },
  { codePage: 1257, name: "Baltic", languages: /^(et|lv|lt)\b/ },
  { codePage: 1258, name: "Vietnamese", languages: /^vi\b/ },
  { codePage: 874, name: "Thai", languages: /^th\b/ },
  { codePage: 932, name: "Japanese", languages: /^ja\b/ },
  { codePage: 949, name: "Korean", languages: /^ko\b/ },
  { codePage: 950, name: "Traditional Chinese", languages: /^zh-(tw|hk|mo|hant)\b/ },
  { codePage: 936, name: "Simplified Chinese", languages: /^zh\b/ },
];

/** Those that TextDecoder does not know as "windows-N". The ones from 10000 are the Mac's. */
// prettier-ignore
const LABELS = new Map([
  [932, "shift_jis"], [936, "gbk"], [949, "euc-kr"], [950, "big5"], [866, "ibm866"], [20866, "koi8-r"],
  [21866, "koi8-u"], [54936, "gb18030"], [UTF_16, "utf-16le"], [1201, "utf-16be"], [UTF_8, "utf-8"],
  [10000, "macintosh"], [10001, "shift_jis"], [10002, "big5"], [10003, "euc-kr"], [10007, "x-mac-cyrillic"],
  [10008, "gbk"],
]);

/** For a language tag such as "ja-JP". */
export function codePageOf(locale: string): number {
  return (
    WINDOWS_CODE_PAGES.find(({ languages }) => languages.test(locale.toLowerCase()))?.codePage ?? WESTERN
  );
}

function labelOf(codePage: number): string {
  const isWindows = WINDOWS_CODE_PAGES.some((known) => known.codePage === codePage);
  return LABELS.get(codePage) ?? `windows-${isWindows ? codePage : WESTERN}`;
}

export function decode(bytes: Uint8Array, codePage: number): string {
  const decoder = new TextDecoder(labelOf(codePage));
  // Unless it streams, Node reads Windows-1252 as Latin-1, and loses the euro sign and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}
