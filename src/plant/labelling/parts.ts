export const LABELLING_PARTS = {};
