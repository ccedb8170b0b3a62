export default { basePath: '/team' };
