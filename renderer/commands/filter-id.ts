/** Of the filter box, which commands focus and keys pass through. */
export const FILTER_ID = 'filter';
