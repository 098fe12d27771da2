declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(into: Uint8Array, offset: number, length: number): number;
    eof(): boolean;
  }

  const bunzip: {
    decode(input: Input, output: { writeByte(byte: number): void }, multistream: boolean): void;
  };
  export default bunzip;
}
