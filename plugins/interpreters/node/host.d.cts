// What ../quickjs/src/host.rs gives the runtime. Times are in milliseconds.

declare const host: {
  /** The functions that the engine calls. */
  hooks: Record<string, Function>;

  source(path: string): string | undefined;
  isFile(path: string): boolean;
  /** The function of a CommonJS module, or null for an ECMAScript module. */
  common(path: string): Function | null;
  runJobs(): void;

  phase(name: string): void;
  /** Returns whether the meter was running. */
  pause(): boolean;
  resume(): void;

  arguments(): string[];
  environment(): Record<string, string>;
  now(): number;
  sleep(time: number): void;
  random(count: number): Uint8Array;

  read(most: number): Uint8Array;
  /** Reads so many bytes, and then on to the end of a line. */
  readLines(least: number): Uint8Array;
  readLine(): string | undefined;
  write(descriptor: number, data: string | Uint8Array): void;
  encode(text: string): Uint8Array;
  decode(bytes: Uint8Array): string;
  digest(algorithm: string, data: Uint8Array): Uint8Array | undefined;
};

export = host;
