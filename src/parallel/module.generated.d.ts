// The build compiles wasm/ into the module that this file describes.

/** The WebAssembly, in base 64. */
export declare const MODULE: string;
