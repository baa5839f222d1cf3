/** Symbols and conventional atomic weights (u), by atomic number; for unstable elements, a mass number. */
const TABLE = `H 1.008 He 4.0026 Li 6.94 Be 9.0122 B 10.81 C 12.011 N 14.007 O 15.999 F 18.998 Ne 20.180
Na 22.990 Mg 24.305 Al 26.982 Si 28.085 P 30.974 S 32.06 Cl 35.45 Ar 39.95 K 39.098 Ca 40.078 Sc 44.956
Ti 47.867 V 50.942 Cr 51.996 Mn 54.938 Fe 55.845 Co 58.933 Ni 58.693 Cu 63.546 Zn 65.38 Ga 69.723 Ge 72.630
As 74.922 Se 78.971 Br 79.904 Kr 83.798 Rb 85.468 Sr 87.62 Y 88.906 Zr 91.224 Nb 92.906 Mo 95.95 Tc 98
Ru 101.07 Rh 102.906 Pd 106.42 Ag 107.868 Cd 112.414 In 114.818 Sn 118.710 Sb 121.760 Te 127.60 I 126.904
Xe 131.293 Cs 132.905 Ba 137.327 La 138.905 Ce 140.116 Pr 140.908 Nd 144.242 Pm 145 Sm 150.36 Eu 151.964
Gd 157.25 Tb 158.925 Dy 162.500 Ho 164.930 Er 167.259 Tm 168.934 Yb 173.045 Lu 174.967 Hf 178.486 Ta 180.948
W 183.84 Re 186.207 Os 190.23 Ir 192.217 Pt 195.084 Au 196.967 Hg 200.592 Tl 204.38 Pb 207.2 Bi 208.980
Po 209 At 210 Rn 222 Fr 223 Ra 226 Ac 227 Th 232.038 Pa 231.036 U 238.029 Np 237 Pu 244 Am 243 Cm 247 Bk 247
Cf 251 Es 252 Fm 257 Md 258 No 259 Lr 266`.split(/\s+/);

/** By atomic number; entry 0 stands for no element. */
export const ELEMENT_SYMBOLS: readonly string[] = ["", ...TABLE.filter((_, i) => i % 2 === 0)];
export const ATOMIC_WEIGHTS: readonly number[] = [NaN, ...TABLE.filter((_, i) => i % 2 === 1).map(Number)];

const NUMBERS = new Map(ELEMENT_SYMBOLS.map((symbol, number) => [symbol.toUpperCase(), number])).set("D", 1);

/** The atomic number of a symbol in any letter case, or 0. Deuterium is hydrogen. */
export function atomicNumber(symbol: string): number {
  return NUMBERS.get(symbol.toUpperCase()) ?? 0;
}
