import { integer, long, type Value } from "../values/value";

/** Each name is one more than the last, unless it gives its own number. */
const LONGS = `
  Empty=0 Null Integer Long Single Double Currency Date String Object Error Boolean Variant DataObject Decimal
  Byte=17 LongLong=20 UserDefinedType=36 Array=8192 ObjectError=-2147221504
  UseDefault=-2 True False UseCompareOption=-1 BinaryCompare TextCompare DatabaseCompare
  UseSystemDayOfWeek=0 Sunday Monday Tuesday Wednesday Thursday Friday Saturday
  UseSystem=0 FirstJan1 FirstFourDays FirstFullWeek GeneralDate=0 LongDate ShortDate LongTime ShortTime CalGreg=0 CalHijri
  UpperCase=1 LowerCase ProperCase Wide Narrow=8 Katakana=16 Hiragana=32 Unicode=64 FromUnicode=128
  OKOnly=0 OKCancel AbortRetryIgnore YesNoCancel YesNo RetryCancel Critical=16 Question=32 Exclamation=48 Information=64
  DefaultButton1=0 DefaultButton2=256 DefaultButton3=512 DefaultButton4=768 ApplicationModal=0 SystemModal=4096
  MsgBoxHelpButton=16384 MsgBoxSetForeground=65536 MsgBoxRight=524288 MsgBoxRtlReading=1048576
  OK=1 Cancel Abort Retry Ignore Yes No Method=1 Get Let=4 Set=8
  Normal=0 ReadOnly Hidden System=4 Volume=8 Directory=16 Archive=32 Alias=64
  Hide=0 NormalFocus MinimizedFocus MaximizedFocus NormalNoFocus MinimizedNoFocus=6
  Modeless=0 Modal FormControlMenu=0 FormCode AppWindows AppTaskManager FormMDIForm
  Black=0 Red=255 Green=65280 Yellow=65535 Blue=16711680 Magenta=16711935 Cyan=16776960 White=16777215
  ScrollBars=-2147483648 Desktop ActiveTitleBar InactiveTitleBar MenuBar WindowBackground WindowFrame MenuText WindowText
  TitleBarText ActiveBorder InactiveBorder ApplicationWorkspace Highlight HighlightText ButtonFace ButtonShadow GrayText
  ButtonText InactiveCaptionText 3DHighlight 3DDKShadow 3DLight InfoText InfoBackground
  3DFace=-2147483633 3DShadow`;

const numbered = (prefix: string, from: number, count: number): string =>
  Array.from({ length: count }, (_, at) => `${prefix}${from + at}`).join(" ");

const KEY_CODES = `
  LButton=1 RButton Cancel MButton Back=8 Tab Clear=12 Return Shift=16 Control Menu Pause Capital Escape=27
  Space=32 PageUp PageDown End Home Left Up Right Down Select Print Execute Snapshot Insert Delete Help
  ${numbered("", 0, 10)} A=65 B C D E F G H I J K L M N O P Q R S T U V W X Y Z
  Numpad0=96 ${numbered("Numpad", 1, 9)} Multiply Add Separator Subtract Decimal Divide ${numbered("F", 1, 16)} Numlock=144`;

function series(prefix: string, list: string, make: (number: number) => Value): [string, Value][] {
  let number = 0;
  return list
    .trim()
    .split(/\s+/)
    .map((entry) => {
      const [name, given] = entry.toLowerCase().split("=");
      number = given === undefined ? number + 1 : Number(given);
      return [`${prefix}${name}`, make(number)];
    });
}

const CONSTANTS = new Map<string, Value>([
  ...series("vb", LONGS, long),
  ...series("vbkey", KEY_CODES, integer),
  ...series("vb", "NullChar=0 Back=8 Tab Lf VerticalTab FormFeed Cr", String.fromCharCode),
  // The Scripting library's, for Dictionary.CompareMode.
  ...series("", "BinaryCompare=0 TextCompare DatabaseCompare", long),
  ["vbcrlf", "\r\n"],
  ["vbnewline", "\r\n"],
  ["vbnullstring", ""],
]);

export const vbaConstant = (key: string): Value => CONSTANTS.get(key);
