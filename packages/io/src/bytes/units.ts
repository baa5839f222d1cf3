// Enscope's units are Å, ps, u, e and kJ/mol.
export const ANGSTROMS_IN_NANOMETER = 10;
export const KILOJOULES_IN_KILOCALORIE = 4.184;
/** The unit of time of CHARMM and AMBER. */
export const PICOSECONDS_IN_AKMA = 0.04888821;
