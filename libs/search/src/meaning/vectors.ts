export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index]! * b[index]!;
  return sum;
}

/** The same direction at length 1. Zeros stay zeros. */
export function unit(vector: Float32Array): Float32Array {
  const length = Math.sqrt(dot(vector, vector)) || 1;
  return vector.map((value) => value / length);
}

/** The direction of a weighted sum of directions. */
export function blend(vectors: Float32Array[], weights: number[]): Float32Array {
  const sum = new Float32Array(vectors[0]?.length ?? 0);
  for (const [which, vector] of vectors.map(unit).entries()) {
    for (let index = 0; index < sum.length; index++) sum[index]! += vector[index]! * weights[which]!;
  }
  return unit(sum);
}

/** Quantises to one byte a dimension. Each vector has its own scale, so that hidden documents cannot affect it. */
export function quantise(vector: Float32Array): Int8Array {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return Int8Array.from(vector, (value) => Math.round((value / largest) * 127));
}
