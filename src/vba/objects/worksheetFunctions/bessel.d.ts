declare module "bessel" {
  const bessel: Record<"besseli" | "besselj" | "besselk" | "bessely", (x: number, order: number) => number>;
  export default bessel;
}
