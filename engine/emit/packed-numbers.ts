/** Whole numbers as text, for traces of up to a million clocks, which a JSON array makes long and slow to send. */
export interface PackedNumbers {
  /** Characters for each number, the least significant first. */
  digits: number;
  text: string;
}

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGIT_BITS = 6;

export function pack(values: Uint32Array): PackedNumbers {
  const allBits = values.reduce((bits, value) => bits | value, 1);
  const digits = Math.ceil((32 - Math.clz32(allBits)) / DIGIT_BITS);
  const codes = new Uint8Array(digits * values.length);
  for (let index = 0; index < values.length; index++) {
    for (let digit = 0; digit < digits; digit++) {
      codes[index * digits + digit] = ALPHABET.charCodeAt((values[index] >>> (digit * DIGIT_BITS)) % ALPHABET.length);
    }
  }
  return { digits, text: new TextDecoder().decode(codes) };
}

export function unpack({ digits, text }: PackedNumbers): number[] {
  const valueOfCode = Uint8Array.from({ length: 128 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)));
  return Array.from({ length: text.length / digits }, (_, index) => {
    let value = 0;
    for (let digit = digits - 1; digit >= 0; digit--) {
      value = value * ALPHABET.length + valueOfCode[text.charCodeAt(index * digits + digit)];
    }
    return value;
  });
}
