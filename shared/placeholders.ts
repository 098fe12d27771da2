/**
 * C0 and C1 controls except tab, and the invisible characters that would break a row or reorder its text.
 */
// eslint-disable-next-line no-control-regex
export const CONTROL_CHARACTERS = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

const CONTROL_PICTURES = 0x2400;

/** Always one UTF-16 unit for one, so offsets into the text stay valid. */
function placeholderFor(control: string): string {
  const code = control.charCodeAt(0);
  if (code < 0x20) return String.fromCharCode(CONTROL_PICTURES + code);
  return code === 0x7f ? '␡' : '␦';
}

export function showControls(text: string): string {
  return text.replace(CONTROL_CHARACTERS, placeholderFor);
}
