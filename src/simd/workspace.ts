import { BINARY } from "./binary.ts";

/** What rows.as.ts exports. Every argument is a count or an address. */
export interface Loops {
  points(...numbers: number[]): void;
  vertices(...numbers: number[]): number;
}

/** Undefined until it is first needed, and null if it cannot be used. */
let compiled: WebAssembly.Module | null | undefined;

/** WebAssembly's memory grows by pages of this size. */
const PAGE_BYTES = 65_536;

/** The compiled loops with a memory of their own, which is handed out from its start for one job at a time. */
export class Workspace {
  readonly loops: Loops;
  doubles = new Float64Array(0);
  floats = new Float32Array(0);
  integers = new Int32Array(0);
  private readonly memory: WebAssembly.Memory;
  private used = 0;

  /** Null where WebAssembly is missing, has no SIMD, or is forbidden by the page's security policy. */
  static create(): Workspace | null {
    try {
      if (compiled === undefined)
        compiled = new WebAssembly.Module(Uint8Array.from(atob(BINARY), (letter) => letter.charCodeAt(0)));
      return compiled && new Workspace(new WebAssembly.Instance(compiled));
    } catch {
      compiled = null;
      return null;
    }
  }

  private constructor({ exports }: WebAssembly.Instance) {
    this.loops = exports as unknown as Loops;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /** Starts a job. */
  clear(): void {
    this.used = 0;
  }

  /** The address of so many free bytes. The three views may be new afterwards. */
  reserve(bytes: number): number {
    const address = this.used;
    // Rounded up to 16 bytes, the size of a SIMD vector.
    this.used += (bytes + 15) & ~15;
    if (this.used > 8 * this.doubles.length) {
      this.memory.grow(Math.ceil(Math.max(this.used - this.memory.buffer.byteLength, 0) / PAGE_BYTES));
      const { buffer } = this.memory;
      this.doubles = new Float64Array(buffer);
      this.floats = new Float32Array(buffer);
      this.integers = new Int32Array(buffer);
    }
    return address;
  }

  /** The address of a copy. */
  put(numbers: Float64Array | Float32Array | Int32Array): number {
    const address = this.reserve(numbers.BYTES_PER_ELEMENT * numbers.length);
    if (numbers instanceof Float64Array) this.doubles.set(numbers, address >> 3);
    else (numbers instanceof Float32Array ? this.floats : this.integers).set(numbers, address >> 2);
    return address;
  }
}
