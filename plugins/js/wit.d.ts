// The imports and types of the world in guest.wit, as ComponentizeJS presents them.

declare module "axprof:plugin/meter@1.0.0" {
  export function phase(name: string): void;
  export function pause(): void;
  export function resume(): void;
}

declare module "axprof:plugin/log@1.0.0" {
  export function write(text: string): void;
}

declare module "wasi:cli/environment@0.2.3" {
  export function getEnvironment(): [string, string][];
}

declare module "wasi:clocks/wall-clock@0.2.3" {
  export function now(): { seconds: bigint; nanoseconds: number };
}

declare module "axprof:plugin/types@1.0.0" {
  type Case<Tag, Value> = { tag: Tag; val: Value };

  export type Numbers =
    | Case<"integers", BigInt64Array>
    | Case<"naturals", BigUint64Array>
    | Case<"reals", Float64Array>;

  export type Scalar =
    | Case<"boolean", boolean>
    | Case<"integer", bigint>
    | Case<"real", number>
    | Case<"text", string>;

  export type Node =
    | Scalar
    | Case<"natural", bigint>
    | Case<"numbers", Numbers>
    | Case<"texts", { utf8: Uint8Array; ends: Uint32Array }>
    | Case<"rows", { cells: Numbers; ends: Uint32Array }>
    | Case<"matrix", { rows: number; columns: number; cells: Float64Array }>
    | Case<"tensor", Record<"shape" | "coordinates", Uint32Array> & Record<"values" | "imaginary", Float64Array>>
    | Case<"items", number>
    | { tag: "mapping" }
    | Case<"fields", string[]>;
}
