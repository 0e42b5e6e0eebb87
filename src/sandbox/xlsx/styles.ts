import { BooleanNumber, ColorKit, HorizontalAlign, type IStyleData } from "@univerjs/core";
import { isTrue, parser, type Attributes } from "./xml";

/** The colours that a file may give by number, from 8 on. The first eight are also 0 to 7. */
const INDEXED = `
  000000 FFFFFF FF0000 00FF00 0000FF FFFF00 FF00FF 00FFFF 800000 008000 000080 808000 800080 008080
  C0C0C0 808080 9999FF 993366 FFFFCC CCFFFF 660066 FF8080 0066CC CCCCFF 000080 FF00FF FFFF00 00FFFF
  800080 800000 008080 0000FF 00CCFF CCFFFF CCFFCC FFFF99 99CCFF FF99CC CC99FF FFCC99 3366FF 33CCCC
  99CC00 FFCC00 FF9900 FF6600 666699 969696 003366 339966 003300 333300 993300 993366 333399 333333`
  .trim()
  .split(/\s+/);

/** A theme's colours, in the order in which styles number them. */
const THEME_SLOTS = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(
  " ",
);

/** The formats that a file gives only by number, as the United States have them. */
const BUILT_IN_FORMATS: Record<string, string> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: "m/d/yyyy",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: "m/d/yyyy h:mm",
  37: "#,##0_);(#,##0)",
  38: "#,##0_);[Red](#,##0)",
  39: "#,##0.00_);(#,##0.00)",
  40: "#,##0.00_);[Red](#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
  49: "@",
};

const ALIGNMENTS: Record<string, HorizontalAlign> = {
  left: HorizontalAlign.LEFT,
  center: HorizontalAlign.CENTER,
  right: HorizontalAlign.RIGHT,
};

interface Font {
  b?: Attributes | "";
  i?: Attributes | "";
  color?: Attributes;
}

interface Fill {
  patternFill?: { patternType?: string; fgColor?: Attributes };
}

interface CellFormat {
  fontId?: string;
  fillId?: string;
  numFmtId?: string;
  alignment?: Attributes;
  protection?: Attributes;
}

/** A font has `<b/>` for bold, and some programs write `<b val="0"/>` for not bold. */
const isOn = (flag: Font["b"]): boolean => flag !== undefined && (flag === "" || isTrue(flag.val ?? "1"));

/** A tint moves a colour that far towards white or, when negative, towards black. */
function tinted(hex: string, tint: number): string {
  return ColorKit.mix(`#${hex}`, tint < 0 ? "#000000" : "#ffffff", Math.abs(tint)).toHexString();
}

/** A file's cell formats, in Univer's terms. A cell gives its format by number. */
export class Styles {
  /** Only those with something to show, by the id that `idOf` gives. */
  readonly byId: Record<string, IStyleData> = {};
  private readonly formats: CellFormat[];
  private readonly theme: (string | undefined)[];

  constructor(stylesXml = "", themeXml = "") {
    this.theme = THEME_SLOTS.map(
      (slot) => new RegExp(`<a:${slot}>\\s*<[^<>]*"([0-9A-Fa-f]{6})"`).exec(themeXml)?.[1],
    );
    const { numFmts, fonts, fills, cellXfs } = parser.parse(stylesXml).styleSheet ?? {};
    const custom: Attributes[] = numFmts?.numFmt ?? [];
    const patterns = new Map(custom.map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
    this.formats = cellXfs?.xf ?? [];
    this.formats.forEach(({ fontId = "0", fillId = "0", numFmtId = "0", alignment }, index) => {
      const pattern = patterns.get(numFmtId) ?? BUILT_IN_FORMATS[numFmtId];
      const style = this.convert(fonts?.font?.[fontId], fills?.fill?.[fillId], pattern, alignment);
      if (Object.keys(style).length > 0) this.byId[`s${index}`] = style;
    });
  }

  idOf(number = "0"): string | undefined {
    return `s${number}` in this.byId ? `s${number}` : undefined;
  }

  isLocked(number = "0"): boolean {
    return isTrue(this.formats[Number(number)]?.protection?.locked ?? "1");
  }

  private convert(font?: Font, fill?: Fill, pattern?: string, alignment?: Attributes): IStyleData {
    const { patternType = "none", fgColor } = fill?.patternFill ?? {};
    const background = patternType !== "none" && this.color(fgColor);
    const text = this.color(font?.color);
    const horizontal = ALIGNMENTS[alignment?.horizontal ?? ""];
    return {
      ...(isOn(font?.b) && { bl: BooleanNumber.TRUE }),
      ...(isOn(font?.i) && { it: BooleanNumber.TRUE }),
      ...(text && text !== "#000000" && { cl: { rgb: text } }),
      ...(background && { bg: { rgb: background } }),
      ...(pattern && pattern !== "General" && { n: { pattern } }),
      ...(horizontal && { ht: horizontal }),
    };
  }

  private color({ rgb, theme, indexed, tint = "0" }: Attributes = {}): string | undefined {
    const index = Number(indexed);
    const hex = rgb?.slice(-6) ?? this.theme[Number(theme)] ?? INDEXED[index < 8 ? index : index - 8];
    return hex && tinted(hex, Number(tint));
  }
}
