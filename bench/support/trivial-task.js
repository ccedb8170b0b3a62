/** For Piscina and Tinypool. @param {number} x */
export default (x) => x * x;

/** For Kirari. @param {unknown} _context @param {number} x */
export const square = (_context, x) => x * x;
