export const ROTARY_PARTS = {};
