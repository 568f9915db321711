/** Linear equations whose terms lie within `reach` of the diagonal. Positive definite, so no pivoting is needed. */
export interface Band {
  size: number;
  reach: number;
  cells: Float64Array;
}

export function createBand(size: number, reach: number): Band {
  return { size, reach, cells: new Float64Array(size * (2 * reach + 1)) };
}

const cellOf = ({ reach }: Band, row: number, column: number): number => 2 * reach * row + reach + column;

export function addToBand(band: Band, row: number, column: number, value: number): void {
  band.cells[cellOf(band, row, column)] += value;
}

/** Gaussian elimination. It uses up the band, and turns `right` into the solution. */
export function solveBand(band: Band, right: number[]): number[] {
  const { size, reach, cells } = band;
  const at = (row: number, column: number): number => cells[cellOf(band, row, column)];
  for (let pivot = 0; pivot < size; pivot++) {
    const end = Math.min(size - 1, pivot + reach);
    for (let row = pivot + 1; row <= end; row++) {
      const factor = at(row, pivot) / at(pivot, pivot);
      for (let column = pivot; column <= end; column++) addToBand(band, row, column, -factor * at(pivot, column));
      right[row] -= factor * right[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    const end = Math.min(size - 1, row + reach);
    for (let column = row + 1; column <= end; column++) right[row] -= at(row, column) * right[column];
    right[row] /= at(row, row);
  }
  return right;
}
