/** The header of a MAT-file is text, and then two bytes for the version and two that show the byte order. */
export const HEADER_BYTES = 128;

/** Bytes that `isMatFile` has accepted. */
export type MatBytes = Uint8Array & { readonly isMatFile: true };

/** Whether the input is a MAT-file of versions 5 to 7. Their format is one, and calls itself 5.0. */
export function isMatFile(input: string | Uint8Array): input is MatBytes {
  if (!(input instanceof Uint8Array)) return false;
  const header = String.fromCharCode(...input.subarray(0, HEADER_BYTES));
  return (
    header.startsWith("MATLAB 5.0 MAT") || ["\0\x01IM", "\x01\0MI"].includes(header.slice(HEADER_BYTES - 4))
  );
}
