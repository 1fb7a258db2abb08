/**
 * Plain data as JSON, exactly and in one way only. What JSON lacks becomes an object with a single key that starts
 * with `$`. The arrays are little-endian, as is every machine that Bistro's kernel runs on.
 */
const ARRAYS = { $int32: Int32Array, $uint32: Uint32Array, $float64: Float64Array };

export function encode(data: object): string {
  return JSON.stringify(data, (_, value: unknown) => encodeValue(value));
}

export function decode(text: string): unknown {
  return JSON.parse(text, (_, value: unknown) => (isRecord(value) ? decodeRecord(value) : value));
}

function encodeValue(value: unknown): unknown {
  if (typeof value === 'bigint') {
    return { $hex: value.toString(16) };
  }
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return { $number: String(value) };
  }
  if (value instanceof Map) {
    return { $map: [...(value as Map<number, unknown>)].sort(([a], [b]) => a - b) };
  }
  if (ArrayBuffer.isView(value)) {
    return { [tagOf(value)]: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64') };
  }
  return isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

function tagOf(array: ArrayBufferView): string {
  const entry = Object.entries(ARRAYS).find(([, kind]) => array instanceof kind);
  if (!entry) {
    throw new Error(`A shard cannot hold a ${array.constructor.name}.`);
  }
  return entry[0];
}

function decodeRecord(record: Record<string, unknown>): unknown {
  const [tag] = Object.keys(record);
  const value = record[tag];
  switch (tag) {
    case '$hex':
      return BigInt(`0x${String(value)}`);
    case '$number':
      return Number(value);
    case '$map':
      return new Map(value as [number, unknown][]);
    case '$int32':
    case '$uint32':
    case '$float64':
      // The copy starts its own buffer, and so is aligned.
      return new ARRAYS[tag](new Uint8Array(Buffer.from(String(value), 'base64')).buffer);
    default:
      return record;
  }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
