// The values of WebAssembly's binary format.

export class Reader {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  /** @param {number} length */
  take(length) {
    return this.bytes.subarray(this.at, (this.at += length));
  }

  byte() {
    return this.bytes[this.at++];
  }

  /** An unsigned LEB128 number. This also passes over a signed one. */
  number() {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (!(byte & 128)) return value;
    }
  }

  /** Bytes that follow their length. */
  sized() {
    return this.take(this.number());
  }

  /**
   * @template T
   * @param {() => T} item
   */
  vector(item) {
    return Array.from({ length: this.number() }, item);
  }
}

/** @param {number} value */
export function number(value) {
  const bytes = [];
  for (; value > 127; value >>>= 7) bytes.push((value & 127) | 128);
  return Uint8Array.of(...bytes, value);
}

/** @param {Uint8Array} bytes */
export const sized = (bytes) => Buffer.concat([number(bytes.length), bytes]);

/** @param {Uint8Array[]} items */
export const vector = (items) => Buffer.concat([number(items.length), ...items]);
