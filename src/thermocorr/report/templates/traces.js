// Unpacks what report/correlation/traces.py packed: [times, column, ...], with null in a hole.
async function unpack(trace) {
  if (!trace) return null;
  const deflated = Uint8Array.from(atob(trace.packed), (character) => character.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const rows = bytes.length / 4 / trace.scales.length;
  return trace.scales.map(([low, step], column) => {
    let count = 0;
    return Array.from({ length: rows }, (_, row) => {
      let change = 0;
      for (let byte = 0; byte < 4; byte++) change |= bytes[(4 * column + byte) * rows + row] << (8 * byte);
      count += (change >>> 1) ^ -(change & 1);
      const value = low + (count - 1) * step;
      // Rounded, so that the same time is the same number in every trace.
      return count === 0 ? null : column === 0 ? Number(value.toPrecision(13)) : value;
    });
  });
}
