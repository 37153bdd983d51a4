/** wasm/, compiled, in base 64. `npm run build` writes it. */
export declare const MODULE: string;
