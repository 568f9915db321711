export const WEB_PARTS = {};
