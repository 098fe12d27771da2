/** In characters. Apart from the settings, so that the page does not carry their validator. */
export const COLUMN_WIDTHS = { least: 4, most: 500 };
