import type { Module } from "./types";

export const EXAMPLE_FUNCTION = "BandedTax";

export const EXAMPLE_MODULE: Module = {
  name: "BacksolveExample",
  kind: "standard",
  code: `Option Explicit

' Each band of income has its own rate.
Function ${EXAMPLE_FUNCTION}(income As Double)
    Dim starts, rates, i As Long
    starts = Array(50000, 12000)
    rates = Array(0.4, 0.2)
    For i = 0 To UBound(starts)
        If income > starts(i) Then
            ${EXAMPLE_FUNCTION} = ${EXAMPLE_FUNCTION} + (income - starts(i)) * rates(i)
            income = starts(i)
        End If
    Next
End Function
`,
};

/** The function is in the example's module if that is there, and in no other. */
export function hasRoomForExample(modules: Module[]): boolean {
  return modules.every(({ name, code }) => {
    const isExample = name.toLowerCase() === EXAMPLE_MODULE.name.toLowerCase();
    return isExample === code.toLowerCase().includes(EXAMPLE_FUNCTION.toLowerCase());
  });
}
