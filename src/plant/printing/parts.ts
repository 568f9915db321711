export const PRINTING_PARTS = {};
