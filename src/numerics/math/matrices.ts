// Small dense square matrices, row by row in a Float64Array. Each function returns a new array.

export type Matrix = Float64Array;

export function orderOf(matrix: Matrix): number {
  return Math.round(Math.sqrt(matrix.length));
}

export function matrixOf(order: number, entry: (row: number, column: number) => number): Matrix {
  const matrix = new Float64Array(order * order);
  for (let row = 0; row < order; row++) {
    for (let column = 0; column < order; column++) {
      matrix[row * order + column] = entry(row, column);
    }
  }
  return matrix;
}

export function identity(order: number): Matrix {
  const matrix = new Float64Array(order * order);
  for (let row = 0; row < order; row++) {
    matrix[row * order + row] = 1;
  }
  return matrix;
}

export function transpose(matrix: Matrix): Matrix {
  const order = orderOf(matrix);
  return matrixOf(order, (row, column) => matrix[column * order + row]);
}

export function symmetrize(matrix: Matrix): Matrix {
  return combine(0.5, matrix, 0.5, transpose(matrix));
}

/** a·A + b·B, for matrices or vectors. */
export function combine(a: number, first: Matrix, b: number, second: Matrix): Matrix {
  const sum = new Float64Array(first.length);
  for (let index = 0; index < sum.length; index++) {
    sum[index] = a * first[index] + b * second[index];
  }
  return sum;
}

export function scale(factor: number, matrix: Matrix): Matrix {
  const scaled = new Float64Array(matrix.length);
  for (let index = 0; index < scaled.length; index++) {
    scaled[index] = factor * matrix[index];
  }
  return scaled;
}

/** The product of the matrices, left to right. */
export function multiply(first: Matrix, ...others: Matrix[]): Matrix {
  return others.reduce(multiplyPair, first);
}

function multiplyPair(left: Matrix, right: Matrix): Matrix {
  const order = orderOf(left);
  const product = new Float64Array(order * order);
  for (let row = 0; row < order; row++) {
    for (let column = 0; column < order; column++) {
      let sum = 0;
      for (let k = 0; k < order; k++) {
        sum += left[row * order + k] * right[k * order + column];
      }
      product[row * order + column] = sum;
    }
  }
  return product;
}

export function apply(matrix: Matrix, vector: ArrayLike<number>): Float64Array {
  const order = vector.length;
  const result = new Float64Array(order);
  for (let row = 0; row < order; row++) {
    for (let k = 0; k < order; k++) {
      result[row] += matrix[row * order + k] * vector[k];
    }
  }
  return result;
}

export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < first.length; index++) {
    sum += first[index] * second[index];
  }
  return sum;
}

/** Gauss-Jordan elimination with partial pivoting. Returns undefined for a singular matrix. */
export function tryInvert(matrix: Matrix): Matrix | undefined {
  const order = orderOf(matrix);
  const left = matrix.slice();
  const right = identity(order);
  for (let step = 0; step < order; step++) {
    let pivotRow = step;
    for (let row = step + 1; row < order; row++) {
      if (Math.abs(left[row * order + step]) > Math.abs(left[pivotRow * order + step])) {
        pivotRow = row;
      }
    }
    const pivot = left[pivotRow * order + step];
    if (pivot === 0 || !Number.isFinite(pivot)) {
      return undefined;
    }
    for (const side of [left, right]) {
      for (let column = 0; column < order; column++) {
        const value = side[pivotRow * order + column];
        side[pivotRow * order + column] = side[step * order + column];
        side[step * order + column] = value / pivot;
      }
    }
    for (let row = 0; row < order; row++) {
      const factor = row === step ? 0 : left[row * order + step];
      for (let column = 0; column < order; column++) {
        left[row * order + column] -= factor * left[step * order + column];
        right[row * order + column] -= factor * right[step * order + column];
      }
    }
  }
  return right;
}

export function invert(matrix: Matrix): Matrix {
  const inverse = tryInvert(matrix);
  if (inverse === undefined) {
    throw new Error(`a ${orderOf(matrix)}×${orderOf(matrix)} matrix is singular`);
  }
  return inverse;
}
