export const ROTARY_DRAWERS = {};
