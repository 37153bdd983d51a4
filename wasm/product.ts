// The inner loops of a large product, two cells to an instruction.
import {
  BLOCKS,
  BLOCKS_PER_CHUNK,
  COLUMNS,
  END_PASS,
  ENTRY,
  FIRST_PASS,
  HIGH,
  LOW,
  MAXIMISE,
  ORIGIN,
  OUTER_KEPT,
  OUTER_SUMMED,
  ROWS,
  SCALE,
  SUMS,
} from '../src/parallel/layout';

// Each thread has globals of its own. These bound the cells that are not zero.
let low = f64x2.splat(0);
let high = f64x2.splat(0);

function endOf(table: usize): usize {
  return table + ENTRY * (1 + load<u32>(table));
}

/** Adds to some offsets those of a place on an odometer. */
function moved(offsets: v128, odometer: usize, place: u32): v128 {
  for (let entry = odometer + ENTRY; place > 0; entry += ENTRY) {
    const size = load<u32>(entry);
    const rest = place / size;
    offsets = i32x4.add(offsets, i32x4.mul(v128.load(entry), i32x4.splat(place - rest * size)));
    place = rest;
  }
  return offsets;
}

export function multiplyChunk(chunk: i32): void {
  const count = load<i32>(BLOCKS_PER_CHUNK);
  low = f64x2.splat(Infinity);
  high = f64x2.splat(0);
  for (let block = chunk * count; block < min((chunk + 1) * count, load<i32>(BLOCKS)); block++) {
    const start = moved(v128.load(ORIGIN), OUTER_KEPT, block);
    for (let pass = load<i32>(FIRST_PASS); pass < load<i32>(END_PASS); pass++) {
      const at = moved(start, OUTER_SUMMED, pass);
      const a = i32x4.extract_lane(at, 1);
      const b = i32x4.extract_lane(at, 2);
      const out = i32x4.extract_lane(at, 3);
      if (load<i32>(COLUMNS) > 1) byTiles(a, b, out, pass == 0);
      else byRows(a, b, out, pass == 0);
    }
  }
  widen(LOW, min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)), false);
  widen(HIGH, max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)), true);
}

/** Doubles that are not negative are ordered like their bits. */
function widen(bound: usize, value: f64, upward: bool): void {
  const bits = reinterpret<i64>(value);
  for (
    let old = atomic.load<i64>(bound);
    upward ? old < bits : old > bits;
    old = atomic.load<i64>(bound)
  )
    atomic.cmpxchg<i64>(bound, old, bits);
}

function pair(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

function put(first: usize, second: usize, cells: v128): void {
  v128.store64_lane(first, cells, 0);
  v128.store64_lane(second, cells, 1);
}

/** A zero becomes NaN, which no minimum takes. */
function lower(bound: v128, cells: v128): v128 {
  return f64x2.pmin(bound, v128.or(cells, f64x2.eq(cells, f64x2.splat(0))));
}

/** Four cells at a time, each from its own cells of both factors. A table is padded with its last entry. */
function byRows(a: usize, b: usize, out: usize, fresh: bool): void {
  const scale = v128.load64_splat(SCALE);
  const maximise = load<i32>(MAXIMISE) != 0;
  const lastSum = endOf(SUMS);
  const lastRow = endOf(ROWS);
  let least = low;
  let most = high;
  for (let row: usize = ROWS + ENTRY; row < lastRow; row += 4 * ENTRY) {
    const a0 = a + load<u32>(row, 4);
    const b0 = b + load<u32>(row, 8);
    const a1 = a + load<u32>(row, 20);
    const b1 = b + load<u32>(row, 24);
    const a2 = a + load<u32>(row, 36);
    const b2 = b + load<u32>(row, 40);
    const a3 = a + load<u32>(row, 52);
    const b3 = b + load<u32>(row, 56);
    let p = f64x2.mul(pair(a0, a1), pair(b0, b1));
    let q = f64x2.mul(pair(a2, a3), pair(b2, b3));
    for (let sum: usize = SUMS + 2 * ENTRY; sum < lastSum; sum += ENTRY) {
      const x = load<u32>(sum, 4);
      const y = load<u32>(sum, 8);
      const r = f64x2.mul(pair(a0 + x, a1 + x), pair(b0 + y, b1 + y));
      const s = f64x2.mul(pair(a2 + x, a3 + x), pair(b2 + y, b3 + y));
      if (maximise) {
        p = f64x2.pmax(p, r);
        q = f64x2.pmax(q, s);
      } else {
        p = f64x2.add(p, r);
        q = f64x2.add(q, s);
      }
    }
    const o0 = out + load<u32>(row, 12);
    const o1 = out + load<u32>(row, 28);
    const o2 = out + load<u32>(row, 44);
    const o3 = out + load<u32>(row, 60);
    p = f64x2.mul(p, scale);
    q = f64x2.mul(q, scale);
    if (!fresh) {
      p = maximise ? f64x2.pmax(p, pair(o0, o1)) : f64x2.add(p, pair(o0, o1));
      q = maximise ? f64x2.pmax(q, pair(o2, o3)) : f64x2.add(q, pair(o2, o3));
    }
    put(o0, o1, p);
    put(o2, o3, q);
    least = lower(lower(least, p), q);
    most = f64x2.pmax(most, f64x2.pmax(p, q));
  }
  low = least;
  high = most;
}

/** As in a product of matrices: four rows of the left factor meet two columns of the right. */
function byTiles(a: usize, b: usize, out: usize, fresh: bool): void {
  const scale = v128.load64_splat(SCALE);
  const lastSum = endOf(SUMS);
  const lastRow = endOf(ROWS);
  const lastColumn = endOf(COLUMNS);
  let least = low;
  let most = high;
  for (let row: usize = ROWS + ENTRY; row < lastRow; row += 4 * ENTRY) {
    const a0 = a + load<u32>(row, 4);
    const a1 = a + load<u32>(row, 20);
    const a2 = a + load<u32>(row, 36);
    const a3 = a + load<u32>(row, 52);
    for (let column: usize = COLUMNS + ENTRY; column < lastColumn; column += 2 * ENTRY) {
      const b0 = b + load<u32>(row, 8) + load<u32>(column, 8);
      const b1 = b + load<u32>(row, 8) + load<u32>(column, 24);
      let p = f64x2.splat(0);
      let q = p;
      let r = p;
      let s = p;
      for (let sum: usize = SUMS + ENTRY; sum < lastSum; sum += ENTRY) {
        const x = load<u32>(sum, 4);
        const y = load<u32>(sum, 8);
        const upper = pair(a0 + x, a1 + x);
        const under = pair(a2 + x, a3 + x);
        const first = v128.load64_splat(b0 + y);
        const second = v128.load64_splat(b1 + y);
        p = f64x2.add(p, f64x2.mul(upper, first));
        q = f64x2.add(q, f64x2.mul(under, first));
        r = f64x2.add(r, f64x2.mul(upper, second));
        s = f64x2.add(s, f64x2.mul(under, second));
      }
      const c0 = out + load<u32>(column, 12);
      const c1 = out + load<u32>(column, 28);
      const o0 = load<u32>(row, 12);
      const o1 = load<u32>(row, 28);
      const o2 = load<u32>(row, 44);
      const o3 = load<u32>(row, 60);
      p = f64x2.mul(p, scale);
      q = f64x2.mul(q, scale);
      r = f64x2.mul(r, scale);
      s = f64x2.mul(s, scale);
      if (!fresh) {
        p = f64x2.add(p, pair(c0 + o0, c0 + o1));
        q = f64x2.add(q, pair(c0 + o2, c0 + o3));
        r = f64x2.add(r, pair(c1 + o0, c1 + o1));
        s = f64x2.add(s, pair(c1 + o2, c1 + o3));
      }
      put(c0 + o0, c0 + o1, p);
      put(c0 + o2, c0 + o3, q);
      put(c1 + o0, c1 + o1, r);
      put(c1 + o2, c1 + o3, s);
      least = lower(lower(lower(lower(least, p), q), r), s);
      most = f64x2.pmax(most, f64x2.pmax(f64x2.pmax(p, q), f64x2.pmax(r, s)));
    }
  }
  low = least;
  high = most;
}
