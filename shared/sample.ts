/** About how much "Try a sample" writes. It is said before any of it is. */
export const SAMPLE_BYTES: number = 200 * 1024 * 1024;
export const SAMPLE_SIZE = '200 MiB';
