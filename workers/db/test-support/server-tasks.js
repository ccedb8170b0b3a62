/** @type {(context: { db: import('kirari/db').Connection }, text: string) => Promise<number>} */
export const pid = ({ db }, text) => db.query(text).then(() => process.pid);
