/** German, French, Spanish, Italian, Portuguese and Dutch. Nothing promises that `values` names errors in English. */
const TRANSLATIONS = {
  "#N/A": ["#NV", "#N/D", "#N/B"],
  "#VALUE!": ["#WERT!", "#VALEUR!", "#¡VALOR!", "#VALORE!", "#VALOR!", "#WAARDE!"],
  "#NUM!": ["#ZAHL!", "#NOMBRE!", "#¡NUM!", "#NÚM!", "#GETAL!"],
  "#DIV/0!": ["#¡DIV/0!", "#DEEL/0!"],
  "#NULL!": ["#NUL!", "#¡NULO!", "#NULLO!", "#NULO!", "#LEEG!"],
  "#REF!": ["#BEZUG!", "#¡REF!", "#RIF!", "#VERW!"],
  "#NAME?": ["#NOM?", "#¿NOMBRE?", "#NOME?", "#NAAM?"],
  "#SPILL!": ["#ÜBERLAUF!", "#EPARS!", "#PROPAGATION!"],
  "#CALC!": ["#KALK!"],
  "#BUSY!": ["#BELEGT!", "#OCCUPÉ!"],
};

const ENGLISH = new Map(
  Object.entries(TRANSLATIONS).flatMap(([code, names]) => names.map((name) => [name, code])),
);

/** A name that is not known stays as it is. */
export function englishErrorCode(shown: string): string {
  return ENGLISH.get(shown) ?? shown;
}
