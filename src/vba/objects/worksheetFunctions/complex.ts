/** Complex numbers are text, such as "3+4i". A result is written with j if an argument was. */
import { define, type FunctionTable, type WorksheetFunction } from "./define";
import { asMatrix, fail, need, toText } from "./operands";

type Complex = [real: number, imaginary: number];

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const WRITTEN = new RegExp(`^([+-]?${NUMBER}(?=[+-]|$))?(?:([+-]?)(${NUMBER})?([ij]))?$`);
const ONE: Complex = [1, 0];

function read(text: string): Complex {
  const [, real = 0, sign, size = 1, unit] = (text.length < 256 && WRITTEN.exec(text)) || fail("#NUM!");
  return [Number(real), unit ? Number(`${sign}${size}`) + 0 : 0];
}

function write([real, imaginary]: Complex, unit: string): string {
  need(Number.isFinite(real) && Number.isFinite(imaginary));
  if (imaginary === 0) return toText(real);
  const tail = toText(imaginary).replace(/^(-?)1$/, "$1") + unit;
  return real === 0 ? tail : `${toText(real)}${imaginary > 0 ? "+" : ""}${tail}`;
}

const unitOf = (texts: string[]): string => (texts.some((text) => text.endsWith("j")) ? "j" : "i");

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = ([a, b]: Complex, [c, d]: Complex): Complex => [
  (a * c + b * d) / (c * c + d * d),
  (b * c - a * d) / (c * c + d * d),
];
const polar = (size: number, angle: number): Complex => [size * Math.cos(angle), size * Math.sin(angle)];
const power = ([a, b]: Complex, exponent: number): Complex =>
  polar(Math.hypot(a, b) ** exponent, Math.atan2(b, a) * exponent);
const log = ([a, b]: Complex, logOfBase = 1): Complex => [
  Math.log(Math.hypot(a, b)) / logOfBase,
  Math.atan2(b, a) / logOfBase,
];
const sin = ([a, b]: Complex): Complex => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)];
const cos = ([a, b]: Complex): Complex => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
const sinh = ([a, b]: Complex): Complex => [Math.sinh(a) * Math.cos(b), Math.cosh(a) * Math.sin(b)];
const cosh = ([a, b]: Complex): Complex => [Math.cosh(a) * Math.cos(b), Math.sinh(a) * Math.sin(b)];

const measure = (run: (z: Complex) => number): WorksheetFunction => define("t", (text) => run(read(text)));
const ofOne = (run: (z: Complex) => Complex): WorksheetFunction =>
  define("t", (text) => write(run(read(text)), unitOf([text])));
const ofTwo = (run: (z: Complex, w: Complex) => Complex): WorksheetFunction =>
  define("tt", (first, second) => write(run(read(first), read(second)), unitOf([first, second])));
const ofMany = (run: (z: Complex, w: Complex) => Complex, start: Complex): WorksheetFunction =>
  define("*", (operands) => {
    const texts = operands
      .flatMap((operand) => asMatrix(operand).cells.flat())
      .filter((cell) => cell !== null)
      .map(toText);
    return write(texts.map(read).reduce(run, start), unitOf(texts));
  });

export const COMPLEX: FunctionTable = {
  Complex: define("nn|t", (real, imaginary, unit = "") =>
    /^[ij]?$/.test(unit) ? write([real, imaginary], unit || "i") : fail("#VALUE!"),
  ),
  ImReal: measure(([a]) => a),
  Imaginary: measure(([, b]) => b),
  ImAbs: measure(([a, b]) => Math.hypot(a, b)),
  ImArgument: measure(([a, b]) => (a === 0 && b === 0 ? fail("#DIV/0!") : Math.atan2(b, a))),
  ImConjugate: ofOne(([a, b]) => [a, -b]),
  ImSum: ofMany(([a, b], [c, d]) => [a + c, b + d], [0, 0]),
  ImProduct: ofMany(times, ONE),
  ImSub: ofTwo(([a, b], [c, d]) => [a - c, b - d]),
  ImDiv: ofTwo(over),
  ImPower: ofTwo((z, [exponent]) => power(z, exponent)),
  ImSqrt: ofOne((z) => power(z, 0.5)),
  ImExp: ofOne(([a, b]) => polar(Math.exp(a), b)),
  ImLn: ofOne(log),
  ImLog10: ofOne((z) => log(z, Math.LN10)),
  ImLog2: ofOne((z) => log(z, Math.LN2)),
  ImSin: ofOne(sin),
  ImCos: ofOne(cos),
  ImTan: ofOne((z) => over(sin(z), cos(z))),
  ImCot: ofOne((z) => over(cos(z), sin(z))),
  ImSec: ofOne((z) => over(ONE, cos(z))),
  ImCsc: ofOne((z) => over(ONE, sin(z))),
  ImSinh: ofOne(sinh),
  ImCosh: ofOne(cosh),
  ImSech: ofOne((z) => over(ONE, cosh(z))),
  ImCsch: ofOne((z) => over(ONE, sinh(z))),
};
