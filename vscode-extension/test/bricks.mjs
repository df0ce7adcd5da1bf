// A brick texture as an uncompressed DDS file with all its mips. Tests know every texel of it.

export const side = 32;

export function texel(x, y) {
  const course = y >> 3;
  const along = (x + 8 * (course % 2) + 6) % side;
  const grain = ((x * 73 + y * 151 + x * y * 29) % 23) - 11;
  const brick = [[176, 78, 52], [198, 108, 68], [148, 62, 48]][(course + 2 * (along >> 4)) % 3];
  const colour = y % 8 === 7 || along % 16 === 15 ? [216, 206, 188] : brick;
  const relief = y % 8 === 0 ? -24 : y % 8 === 1 ? 10 : 0;
  return [...colour.map((value) => value + grain + relief), 255];
}

function mean(x, y, width) {
  const sum = [0, 0, 0, 0];
  for (let i = 0; i < width * width; i++) {
    texel(x * width + (i % width), y * width + Math.floor(i / width)).forEach((value, channel) => (sum[channel] += value));
  }
  return sum.map((value) => Math.round(value / (width * width)));
}

export function bricksDDS() {
  const mips = Math.log2(side) + 1;
  const header = Buffer.alloc(148);
  header.write('DDS ', 0);
  header.write('DX10', 84);
  const fields = { size: [4, 124], flags: [8, 0x2100f], height: [12, side], width: [16, side], pitch: [20, 4 * side], mips: [28, mips],
    formatSize: [76, 32], hasFourCC: [80, 4], caps: [108, 0x401008], rgba8: [128, 28], texture2D: [132, 3], layers: [140, 1] };
  for (const [offset, value] of Object.values(fields)) header.writeUInt32LE(value, offset);
  const bytes = [];
  for (let mip = 0; mip < mips; mip++) {
    const size = side >> mip;
    for (let i = 0; i < size * size; i++) bytes.push(...mean(i % size, Math.floor(i / size), 1 << mip));
  }
  return Buffer.concat([header, Buffer.from(bytes)]);
}
