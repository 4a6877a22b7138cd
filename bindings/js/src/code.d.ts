/**
 * The WebAssembly, which build.js writes into code.js. A byte is its top two bits as a digit, unless that is 0, and then
 * the character 63 + its low six bits. Base64 would spell one run of bytes in three ways, and gzip to a quarter more.
 */
export declare const CODE: string;
