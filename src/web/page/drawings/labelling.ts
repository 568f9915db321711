export const LABELLING_DRAWERS = {};
