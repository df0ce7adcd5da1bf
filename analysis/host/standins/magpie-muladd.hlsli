// What //!USE MulAdd declares.
MF2 MulAdd(MF2 row, MF2x2 weights, MF2 sum) { return sum + mul(row, weights); }
MF3 MulAdd(MF2 row, MF2x3 weights, MF3 sum) { return sum + mul(row, weights); }
MF4 MulAdd(MF2 row, MF2x4 weights, MF4 sum) { return sum + mul(row, weights); }
MF2 MulAdd(MF3 row, MF3x2 weights, MF2 sum) { return sum + mul(row, weights); }
MF3 MulAdd(MF3 row, MF3x3 weights, MF3 sum) { return sum + mul(row, weights); }
MF4 MulAdd(MF3 row, MF3x4 weights, MF4 sum) { return sum + mul(row, weights); }
MF2 MulAdd(MF4 row, MF4x2 weights, MF2 sum) { return sum + mul(row, weights); }
MF3 MulAdd(MF4 row, MF4x3 weights, MF3 sum) { return sum + mul(row, weights); }
MF4 MulAdd(MF4 row, MF4x4 weights, MF4 sum) { return sum + mul(row, weights); }
