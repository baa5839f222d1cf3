// Access to float64 arrays by pointer and index.

export function at(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}

export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

export function put(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

export function laneSum(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}
