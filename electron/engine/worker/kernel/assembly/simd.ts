/** One bit for each of 64 bytes, from four comparison results. */
export function bits64(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = <u32>(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  const high = <u32>(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16));
  return (<u64>low) | ((<u64>high) << 32);
}

/** Clears the bits of a 16-byte step that lie at or past `end`. */
export function before(bits: i32, at: usize, end: usize): i32 {
  return end - at >= 16 ? bits : bits & ((1 << i32(end - at)) - 1);
}

export function splatUnit(value: i32, unitBytes: i32): v128 {
  if (unitBytes == 1) return i8x16.splat(<i8>value);
  return unitBytes == 2 ? i16x8.splat(<i16>value) : i32x4.splat(value);
}

export function equalUnits(left: v128, right: v128, unitBytes: i32): v128 {
  if (unitBytes == 1) return i8x16.eq(left, right);
  return unitBytes == 2 ? i16x8.eq(left, right) : i32x4.eq(left, right);
}

/** One bit for each of the 64 bytes from `at` that equals `wanted`. */
export function equalBits(at: usize, wanted: v128): u64 {
  return inline.always(
    bits64(
      i8x16.eq(v128.load(at), wanted),
      i8x16.eq(v128.load(at, 16), wanted),
      i8x16.eq(v128.load(at, 32), wanted),
      i8x16.eq(v128.load(at, 48), wanted),
    ),
  );
}
