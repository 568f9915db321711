export const FILLING_PARTS = {};
