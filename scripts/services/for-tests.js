/** Tests that need a service are left out unless the command line names them. */
export const wantsServiceTests = process.argv.slice(2).some((argument) => argument.includes('.services'));

/**
 * One of the variables by which a running service is found.
 * @param {string} service
 * @param {string} name
 */
export function serviceVariable(service, name) {
  const value = process.env[name];
  if (value) return value;
  throw new Error(
    `This test needs the ${service} service, and ${name} is not set. Run "npm run test:services -- ${service}", ` +
      'or add --serve to that and export the variables that it prints.',
  );
}
