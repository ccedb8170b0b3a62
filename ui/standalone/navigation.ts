/** Stands in for `next/navigation.js` in a built-in page. Like Next's, the path leaves the base path out. */
export function usePathname(): string {
  const { basePath = '' } = document.documentElement.dataset;
  return location.pathname.slice(basePath.length) || '/';
}
